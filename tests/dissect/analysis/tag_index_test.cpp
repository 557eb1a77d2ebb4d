#include "dissect/analysis/tag_index.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/decoding.hpp"

namespace uhftap {
namespace {

using enum TagRecord::Key;

TEST_CASE("the tag index finds each record where it was made, however it grows") {
    TagIndex index;
    std::vector<const TagRecord*> records;
    const auto id_of = [](std::size_t number) { return std::string(number % 7, 'x') + std::to_string(number); };
    for (std::size_t number = 0; number < 40'000; ++number) records.push_back(&index.add(epc, as_bytes(id_of(number))));
    std::size_t found = 0;
    for (std::size_t number = 0; number < 50'000; ++number) {
        const TagRecord* expected = number < records.size() ? records[number] : nullptr;
        if (index.find(epc, as_bytes(id_of(number))) == expected) ++found;
    }
    CHECK(found == 50'000);
}

TEST_CASE("ids that differ in their key, their length or any one byte are different tags") {
    for (std::size_t size = 1; size <= 17; ++size) {
        CAPTURE(size);
        TagIndex index;
        const test::ByteVector zeros(size);
        const TagRecord& record = index.add(epc, zeros);
        CHECK(index.find(epc, zeros) == &record);
        CHECK(index.find(tid, zeros) == nullptr);
        CHECK(index.find(epc, test::ByteVector(size + 1)) == nullptr);
    }
    // So many that they share slots, and only the comparison tells them apart.
    TagIndex index;
    std::size_t mistaken = 0;
    for (std::size_t size = 1; size <= 17; ++size) {
        for (std::size_t variant = 0; variant < 255 * size; ++variant) {
            test::ByteVector id(size);
            id[variant / 255] = static_cast<std::uint8_t>(1 + variant % 255);
            if (index.find(epc, id) != nullptr) ++mistaken;
            index.add(epc, id);
        }
    }
    CHECK(mistaken == 0);
}

}  // namespace
}  // namespace uhftap
