#include "dissect/gen2/gs1.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/decoding.hpp"

namespace uhftap::gen2 {
namespace {

std::string uri_of(std::string_view epc) {
    std::string uri;
    if (const auto identity = parse_gs1(test::hex(epc))) append_uri(uri, *identity);
    return uri;
}

// The expected values are those of the npm package epc-tds, except where a test says otherwise.

TEST_CASE("each GS1 scheme has its URI") {
    CHECK(uri_of("3074257BF7194E4000001A85") == "urn:epc:id:sgtin:0614141.812345.6789");
    CHECK(uri_of("3018FF8C4BD0A70000000000") == "urn:epc:id:sgtin:261681.3097244.0");
    CHECK(uri_of("3131FB5355A9B3B306000000") == "urn:epc:id:sscc:66496171.699642630");
    CHECK(uri_of("32F0A7A086AF6C00000B115E") == "urn:epc:id:sgln:21971213.6070.725342");
    CHECK(uri_of("33F9BB2742C8884000000300") == "urn:epc:id:grai:453789.729633.768");
    CHECK(uri_of("3434000172A95C17BE3EDC0A") == "urn:epc:id:giai:0000092.191785716185750538");
    CHECK(uri_of("357CBBFA9BD0425047A1CCAC") == "urn:epc:id:gid:130793385.12387365.1201786028");
    CHECK(uri_of("364529FA4840D1AC7A7400000000000000000000000000000000") == "urn:epc:id:sgtin:39993885190.70.Xz:");
}

TEST_CASE("a reference of no digits is empty") {
    // epc-tds writes a 0 here. A company prefix of twelve digits leaves room for none.
    CHECK(uri_of("32A0F93613A640000002FD2F") == "urn:epc:id:sgln:267588528528..195887");
    CHECK(uri_of("33E37E72D1C69400004BCB6B") == "urn:epc:id:grai:960406778277..4967275");
}

TEST_CASE("a serial's reserved characters are escaped") {
    // epc-tds gives the serial as 65bCX<b, which no URI can hold.
    CHECK(uri_of("36159DFDB0002C5B35C50EC3CC40000000000000000000000000") ==
          "urn:epc:id:sgtin:6782828.000177.65bCX%3Cb");
}

TEST_CASE("an invalid EPC has no URI") {
    const std::string_view epc =
        GENERATE(as<std::string_view>(),
                 "307C257BF7194E4000001A85",      // Partition 7.
                 "30D1AC555D7413331D3D6F2A",      // An item reference with a digit too many.
                 "3003FFFFFFFFFC4000001A85",      // A company prefix with one too many.
                 "3131FB5355A9B3B306000001",      // A reserved bit is set.
                 "3074257BF7194E4000001A",        // Too short.
                 "3074257BF7194E4000001A850000",  // Too long.
                 "E2801160600002054CC2096F", "",
                 "364529FA4840D180000000000000000000000000000000000000",   // No serial.
                 "363765E9E4AE5A0B841002D3D8332E7B6DE824DD5A6CCF6ED9E4");  // Control characters.
    CAPTURE(epc);
    CHECK(uri_of(epc).empty());
}

}  // namespace
}  // namespace uhftap::gen2
