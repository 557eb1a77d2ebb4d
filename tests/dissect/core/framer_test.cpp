#include "dissect/core/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/decoding.hpp"

namespace uhftap::test {
namespace {

const std::string m100_tag = "BB02220011C9340030751FEB705C5904E3D50D703A76EF7E";
const std::string m100_no_tag = "BB01FF000115167E";
const std::string r600_version = "A0030172EA";
const std::string uhfreader_info = "040021D96A";

/// "frame:BB00… garbage:00", with "bad" for a frame whose checksum is.
std::string outline(const std::vector<Decoded>& items) {
    std::string text;
    for (const Decoded& item : items) {
        text.append(text.empty() ? "" : " ").append(item.checksum == Checksum::bad ? "bad" : name_of(item.kind));
        text.append(":").append(to_hex(item.bytes));
    }
    return text;
}

/// Each text is a read, with a pause before it.
std::string cut_up(const std::vector<std::string>& texts, const Decoder::Options& options = {}) {
    std::vector<Read> reads;
    reads.reserve(texts.size());
    for (const std::string& text : texts) reads.push_back({Direction::unknown, hex(text)});
    return outline(decode(reads, options));
}

TEST_CASE("each family is detected from one frame") {
    const auto family_of = [](const std::string& text) {
        return decode({{Direction::unknown, hex(text)}}).at(0).family->name;
    };
    CHECK(family_of(m100_no_tag) == "m100");
    CHECK(family_of(r600_version) == "r600");
    CHECK(family_of(uhfreader_info) == "uhfreader");
    CHECK(family_of("ABBCCE011301004A") == "rf900");
}

TEST_CASE("one pasted frame with a wrong checksum is still decoded") {
    for (const std::string text : {"BB00AB000101AC7E", "A0030172EB", "0400216AD9", "ABBCCE011301004B"})
        CHECK(cut_up({text}) == "bad:" + text);
    CHECK(decode({{Direction::host, hex("BB00AB000101AC7E")}})[0].summary() ==
          "Set channel: channel 1   ✗ checksum 0xAC, should be 0xAD");
    CHECK(decode({{Direction::host, hex("0400216AD9")}})[0].summary().ends_with("should be 0x6AD9 (sent as D9 6A)"));
}

TEST_CASE("start and end bytes in data do not end a frame") {
    const std::string reply = "BB01E000110E300030751FEB705C5904E3D50D7000417E7E";
    CHECK(cut_up({reply + reply}) == "frame:" + reply + " frame:" + reply);
}

TEST_CASE("a frame is a frame however slowly it comes") {
    std::vector<Read> reads;
    for (const std::uint8_t byte : hex(m100_tag)) reads.push_back({Direction::reader, {byte}, 60'000'000'000});
    CHECK(outline(decode(reads)) == "frame:" + m100_tag);
}

TEST_CASE("a cut frame or a false start does not hold back the frame behind it") {
    for (const std::string before : {"BB02220011C93400", "BB01220F00", "FF"}) {
        std::vector<Decoded> items;
        Decoder decoder({}, [&](const Item& item) { items.emplace_back(item); });
        feed(decoder, {{Direction::reader, hex(before + m100_no_tag)}});
        CHECK(outline(items) == (before == "FF" ? "garbage:" : "truncated:") + before + " frame:" + m100_no_tag);
    }
}

TEST_CASE("of two overlapping frames that check out, the one that ends first wins") {
    const ByteVector outer = family_named("m100")->framing.make_frame(FrameType::reply, 0x39, hex(m100_no_tag));
    const auto items = decode({{Direction::reader, outer}});
    REQUIRE(items.size() == 3);
    CHECK(to_hex(items[1].bytes) == m100_no_tag);
}

TEST_CASE("a pause tells two short frames from one with a bad checksum") {
    CHECK(cut_up({r600_version, "A0050172 0801", "A0050172 08"}) ==
          "frame:" + r600_version + " truncated:A00501720801 truncated:A005017208");
    CHECK(cut_up({r600_version, "A0050172", "080100"}) == "frame:" + r600_version + " bad:A0050172080100");
}

TEST_CASE("a keep-alive is a note, and swallows nothing") {
    const auto items = decode({{Direction::reader, hex("560000000000 05004000102B 560000000000")}});
    CHECK(outline(items) == "garbage:560000000000 frame:05004000102B garbage:560000000000");
    CHECK(items[0].problem_ids() == "keep-alive");
    CHECK_FALSE(items[2].is_faulty());
}

TEST_CASE("other protocols are garbage") {
    const std::string modbus = "1103006B00037687";
    const std::string nmea = to_hex(as_bytes("$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n"));
    const std::string phychips = "BB002200007E5473";
    for (const std::string& text : {modbus, nmea, phychips})
        CHECK(cut_up({text, text}) == "garbage:" + text + " garbage:" + text);
}

TEST_CASE("Modbus is garbage even where its address is a start byte or a frame's length") {
    for (const std::string request : {"A003009700016D57", "05011004BA020000", "2506007D0001DEF6"}) {
        const std::vector<Read> reads(8, {Direction::host, hex(request)});
        for (const Decoded& item : decode(reads)) CHECK(item.kind != ItemKind::frame);
    }
}

TEST_CASE("frames are found after a long run of garbage") {
    for (const std::string& frame : {m100_no_tag, r600_version, uhfreader_info}) {
        const std::string garbage(4000, '0');
        CHECK(cut_up({garbage + frame + frame}) == "garbage:" + garbage + " frame:" + frame + " frame:" + frame);
    }
}

TEST_CASE("a run of garbage is given out in bounded pieces") {
    const auto items = decode({{Direction::reader, ByteVector(10'000, 0xFF)}});
    REQUIRE(items.size() == 3);
    CHECK(items[0].bytes.size() == 4096);
    CHECK(items[0].has(Fault::limit));
}

TEST_CASE("a named family is the only one tried") {
    CHECK(cut_up({m100_no_tag}, {.family = family_named("r600")}) == "garbage:" + m100_no_tag);
}

TEST_CASE("a frame of another family is decoded, with a warning") {
    const auto items = decode({{Direction::host, hex("BB00220000227E")}, {Direction::reader, hex("05004000102B")}});
    CHECK(items.at(1).family->name == "uhfreader");
    CHECK(items[1].has(Fault::other_family));
}

}  // namespace
}  // namespace uhftap::test
