// Tag memory is explained the same in every family; m100 carries it here.

#include "dissect/core/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/decoding.hpp"

namespace uhftap::test {
namespace {

Decoded read_of(const std::string& bank_word_and_count, const std::string& data) {
    return talk("m100", {"> 39 00000000" + bank_word_and_count, "< 39 04 0800 1234" + data})[1];
}

using Texts = std::vector<std::string>;

TEST_CASE("the reserved bank holds the kill password, then the access password") {
    CHECK(read_of("00 0000 0004", "11111111 22222222").texts("uhf.password") == Texts{"11111111", "22222222"});
    CHECK(read_of("00 0001 0002", "1111 2222").texts("uhf.password") == Texts{"1111", "2222"});
    CHECK(read_of("00 0004 0001", "3333").texts("uhf.password").empty());
    CHECK(read_of("00 0002 0002", "22222222").summary().find("2222") == std::string::npos);
}

TEST_CASE("the EPC bank holds CRC, PC and EPC") {
    const Decoded bank = read_of("01 0000 0009", "3A76 3400 30751FEB705C5904E3D50D70 FFFF");
    CHECK(bank.text("uhf.tag_crc.status") == "Good");
    CHECK(bank.texts("uhf.pc") == Texts{"0x0800", "0x3400"});
    CHECK(bank.texts("uhf.epc") == Texts{"1234", "30751FEB705C5904E3D50D70"});
    CHECK(bank.problems.empty());
}

TEST_CASE("a TID names its class, maker and model") {
    const Decoded monza = read_of("02 0000 0002", "E2801160");
    CHECK(monza.text("uhf.tid.class") == "GS1");
    CHECK(monza.text("uhf.tid.maker") == "Impinj");
    CHECK(monza.text("uhf.tid.chip") == "Monza R6");
    CHECK(to_hex(monza.tags.at(0).tid) == "E2801160");
    CHECK(read_of("02 0000 0002", "E2003412").text("uhf.tid.chip") == "Higgs 3");
}

TEST_CASE("an unknown maker is shown as unknown, and is no fault") {
    const Decoded item = read_of("02 0000 0002", "E21FF123");
    CHECK(item.text("uhf.tid.maker") == "unknown (0x01FF)");
    CHECK(item.problems.empty());
}

TEST_CASE("without the request, data is only data") {
    const Decoded item = talk("m100", {"< 39 04 0800 1234 E2801160"})[0];
    CHECK(item.text("uhf.data") == "E2801160");
    CHECK(item.text("uhf.tid") == "(absent)");
}

}  // namespace
}  // namespace uhftap::test
