#include "dissect/core/facts.hpp"

#include "dissect/core/family.hpp"
#include "tests/support/catch.hpp"

namespace uhftap {
namespace {

TEST_CASE("a fact is found among any number of others, and none before it is set") {
    Facts facts;
    for (const Field* field : all_fields()) {
        REQUIRE(facts.find(*field) == std::nullopt);
        facts.set(*field, static_cast<std::int64_t>(field->enrolment.index));
    }
    REQUIRE(facts.all().size() > 255);
    for (const Field* field : all_fields()) REQUIRE(facts.find(*field) == std::int64_t(field->enrolment.index));
    facts.clear();
    for (const Field* field : all_fields()) REQUIRE(facts.find(*field) == std::nullopt);
}

TEST_CASE("a fact that comes after hundreds of repeats is found, and so is the first of those") {
    const Field& repeated = *all_fields()[0];
    const Field& late = *all_fields()[1];
    Facts facts;
    for (std::int64_t value = 0; value < 511; ++value) facts.append(repeated, value);
    facts.append(late, 7);
    CHECK(facts.find(repeated) == 0);
    CHECK(facts.find(late) == 7);
}

}  // namespace
}  // namespace uhftap
