#include "dissect/gen2/tid.hpp"

namespace uhftap::gen2 {
namespace {

constexpr int gs1_class = 0xE2;
constexpr int iso_class = 0xE0;

constexpr ValueName classes[] = {{iso_class, "ISO/IEC 7816-6"}, {gs1_class, "GS1"}, {0xE3, "ISO/IEC 7816-6, extended"}};

// GS1's register of mask designers, as far as their chips are common.
constexpr ValueName makers[] = {
    {0x001, "Impinj"},
    {0x002, "Texas Instruments"},
    {0x003, "Alien Technology"},
    {0x005, "Atmel"},
    {0x006, "NXP"},
    {0x007, "STMicroelectronics"},
    {0x00B, "EM Microelectronic"},
    {0x00C, "Renesas"},
    {0x00F, "Quanray"},
    {0x010, "Fujitsu"},
    {0x012, "CAEN RFID"},
    {0x015, "ON Semiconductor"},
    {0x016, "Ramtron"},
    {0x017, "Tego"},
    {0x01B, "Nationz"},
    {0x01C, "Invengo"},
    {0x01D, "Kiloway"},
    {0x024, "RFMicron (Axzon)"},
    {0x027, "Shanghai Fudan"},
    {0x028, "Farsens"},
    {0x02F, "ams"},
    {0x032, "Huada Semiconductor"},
};

// The maker's number, then the model's three digits.
constexpr ValueName chips[] = {
    {0x1'100, "Monza 4D"},   {0x1'105, "Monza 4QT"},    {0x1'10C, "Monza 4E"},   {0x1'114, "Monza 4i"},
    {0x1'130, "Monza 5"},    {0x1'160, "Monza R6"},     {0x1'170, "Monza R6-P"}, {0x1'171, "Monza R6-A or R6-B"},
    {0x1'190, "M750"},       {0x1'191, "M730"},         {0x1'1A0, "M770"},       {0x1'1B0, "M830 or M850"},
    {0x3'411, "Higgs 2"},    {0x3'412, "Higgs 3"},      {0x3'414, "Higgs 4"},    {0x3'811, "Higgs EC"},
    {0x3'813, "Higgs 10"},   {0x3'821, "Higgs 9"},      {0x6'003, "UCODE G2XM"}, {0x6'004, "UCODE G2XL"},
    {0x6'806, "UCODE G2iL"}, {0x6'80A, "UCODE G2iM"},   {0x6'810, "UCODE 7"},    {0x6'890, "UCODE 7"},
    {0x6'891, "UCODE 7m"},   {0x6'894, "UCODE 8"},      {0x6'994, "UCODE 8m"},   {0x6'915, "UCODE 9"},
    {0x6'995, "UCODE 9"},    {0x27'882, "FM13UF0051E"},
};

const Field tid_class{
    .id = "uhf.tid.class", .label = "Allocation class", .type = Type::code, .names = classes, .open_ended = true};
const Field extended{.id = "uhf.tid.xtid", .label = "Extended TID", .mask = 0x800000, .names = no_yes};
const Field secure{.id = "uhf.tid.security", .label = "Has security commands", .mask = 0x400000, .names = no_yes};
const Field filed{.id = "uhf.tid.file", .label = "Has file commands", .mask = 0x200000, .names = no_yes};
const Field maker{.id = "uhf.tid.maker",
                  .label = "Maker",
                  .type = Type::code,
                  .mask = 0x1FF000,
                  .names = makers,
                  .open_ended = true,
                  .brief = "made by {}"};
const Field model{.id = "uhf.tid.model", .label = "Model number", .type = Type::code, .mask = 0x000FFF};
const Field design{.id = "uhf.tid.design",
                   .label = "Maker and model",
                   .type = Type::code,
                   .size = 3,
                   .parts = {&extended, &secure, &filed, &maker, &model}};
const Field chip{.id = "uhf.tid.chip", .label = "Model", .type = Type::code, .size = 3, .names = chips, .brief = "{}"};
const Field iso_maker{.id = "uhf.tid.iso_maker", .label = "ISO manufacturer code", .type = Type::code};

}  // namespace

const Field tid{.id = "uhf.tid", .label = "TID", .type = Type::bytes, .brief = "TID {}", .role = Role::tag_id};

Bytes read_tid(Cursor& in, std::size_t size, std::int64_t first_word) {
    const auto section = in.inside(tid, size);
    const Bytes bytes = in.unread();
    if (first_word != 0 || bytes.empty()) return bytes;
    const auto allocation = in.read(tid_class);
    if (allocation == gs1_class && in.left() >= design.size) {
        const std::int64_t maker_and_model = in.read(design) & (maker.mask | model.mask);
        if (!chip.name(maker_and_model).empty()) in.derive(chip, maker_and_model);
    } else if (allocation == iso_class && in.left() >= iso_maker.size) {
        in.read(iso_maker);
    }
    return bytes;
}

}  // namespace uhftap::gen2
