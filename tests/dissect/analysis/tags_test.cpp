#include "dissect/analysis/tags.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/decoding.hpp"

namespace uhftap {
namespace {

void add(TagTable& table, std::string_view family, const std::vector<std::string_view>& lines) {
    for (const test::Decoded& item : test::talk(family, lines)) table.add(item);
}

TEST_CASE("at its limit the tag table keeps counting the tags that it has") {
    TagTable table(2);
    add(table, "rf900", {"* 12 0001", "* 12 0002", "* 12 0003", "* 12 0001", "* 12 0004"});
    REQUIRE(table.records().size() == 2);
    CHECK(table.records()[0]->total().reads == 2);
    CHECK(table.is_full());
    CHECK(table.omissions().at(0).starts_with("the limit of 2 distinct tags was reached, which left out 2 reads"));
}

TEST_CASE("a tag's reads are kept by antenna, in order") {
    TagTable table;
    add(table, "r600", {"< 89 02 0800 1234 5A", "< 89 00 0800 1234 62", "< 89 02 0800 1234 5C"});
    const std::vector<Reception>& receptions = table.records()[0]->by_antenna;
    REQUIRE(receptions.size() == 2);
    CHECK(receptions[0].antenna == 1);
    CHECK(receptions[1].antenna == 3);
    CHECK(receptions[1].raw.mean_in_tenths() == 910);
}

TEST_CASE("a tag whose PC says ISO has no GS1 URI") {
    TagTable table;
    add(table, "r600", {"< 89 00 3100 3074257BF7194E4000001A85 5A"});
    CHECK(table.records()[0]->uri().empty());
}

}  // namespace
}  // namespace uhftap
