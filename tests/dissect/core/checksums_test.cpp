#include "dissect/core/checksums.hpp"

#include "tests/support/catch.hpp"

namespace uhftap {
namespace {

TEST_CASE("the CRCs give the catalogue's check values") {
    CHECK(crc16_mcrf4xx(as_bytes("123456789")) == 0x6F91);
    CHECK(crc16_genibus(as_bytes("123456789")) == 0xD64E);
}

TEST_CASE("a tag's CRC can be continued at any point") {
    const Bytes digits = as_bytes("123456789");
    for (std::size_t split = 0; split <= digits.size(); ++split) {
        CHECK(crc16_genibus(digits.subspan(split), crc16_genibus(digits.first(split))) == 0xD64E);
    }
}

}  // namespace
}  // namespace uhftap
