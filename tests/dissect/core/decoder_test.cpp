#include "tests/support/catch.hpp"
#include "tests/support/decoding.hpp"

namespace uhftap::test {
namespace {

constexpr std::int64_t millisecond = 1'000'000;

struct Live {
    explicit Live(const Decoder::Options& options)
        : decoder(options, [this](const Item& item) { items.emplace_back(item); }) {}

    void send(Direction direction, std::string_view bytes, std::int64_t at_ms, std::uint8_t link = 0,
              std::uint8_t hint = 0) {
        decoder.feed({.time_ns = at_ms * millisecond,
                      .direction = direction,
                      .link = link,
                      .protocol_hint = hint,
                      .payload = hex(bytes)});
    }

    std::vector<Decoded> items;
    Decoder decoder;
};

TEST_CASE("items come in the order of their first bytes") {
    const auto items = decode({{Direction::reader, hex("BB01FF00")},
                               {Direction::host, hex("BB00280000287E")},
                               {Direction::reader, hex("0115167E")}});
    REQUIRE(items.size() == 2);
    CHECK(items[0].direction == Direction::reader);
    CHECK(items[1].number == 2);
}

TEST_CASE("response time runs from the command's last byte to the reply's first") {
    Live line({});
    line.send(Direction::host, "BB00B700", 0);
    line.send(Direction::host, "00B77E", 2);
    line.send(Direction::reader, "BB01B70002", 7);
    line.send(Direction::reader, "07D0917E", 9);
    CHECK(line.items.at(1).response_ns() == 5 * millisecond);
}

TEST_CASE("links are decoded apart, each by its own hint") {
    Live line({});
    line.send(Direction::host, "BB00B70000B77E", 0, 0);
    line.send(Direction::reader, "BB01B7000207D0917E", 1, 1);
    line.send(Direction::reader, "BB01B7000207D0917E", 2, 2, family_named("r600")->hint);
    line.decoder.finish();
    CHECK_FALSE(line.items.at(1).request);
    CHECK(line.items.at(2).kind == ItemKind::garbage);
}

TEST_CASE("swap exchanges the sides") {
    const std::vector<Read> reads{{Direction::reader, hex("BB00220000227E")}};
    CHECK(decode(reads)[0].problem_ids() == "wrong-side");
    CHECK(decode(reads, {.swap = true})[0].problems.empty());
}

TEST_CASE("on a shared line, order tells a command from its identical reply") {
    const Read beeper_off{Direction::unknown, hex("05004000102B")};
    const auto items = decode({beeper_off, beeper_off, beeper_off});
    CHECK(items[0].direction == Direction::host);
    CHECK(items[1].direction == Direction::reader);
    CHECK(items[2].direction == Direction::host);
}

TEST_CASE("a lone frame that is both a command and an inventory's failure is the failure") {
    CHECK(decode({{Direction::unknown, hex("A004018922B0")}})[0].direction == Direction::reader);
    CHECK(decode({{Direction::unknown, hex("A004017621C4")}})[0].direction == Direction::host);
}

TEST_CASE("a silent live line gives out garbage, and keeps the start of a slow frame") {
    Live line({});
    line.send(Direction::host, "BB00220000227E 0D0A", 0);
    line.send(Direction::reader, "BB01FF00", 5);
    line.decoder.stop_waiting();
    REQUIRE(line.items.size() == 2);
    CHECK(line.items[1].kind == ItemKind::garbage);
    line.send(Direction::reader, "0115167E", 9000);
    CHECK(line.items.at(2).checksum == Checksum::good);
}

TEST_CASE("one side's cut frame holds up the other only for so long") {
    const auto count_after = [](std::int64_t patience_ns, std::int64_t replies) {
        Live line({.patience_ns = patience_ns});
        line.send(Direction::host, "BB002700", 0);
        for (std::int64_t reply = 1; reply <= replies; ++reply)
            line.send(Direction::reader, "BB01FF000115167E", 100 * reply);
        return line.items.size();
    };
    CHECK(count_after(0, 6) == 0);
    CHECK(count_after(500 * millisecond, 6) == 6);
    CHECK(count_after(0, Decoder::most_held_items) == Decoder::most_held_items);
}

TEST_CASE("with guesses, a doubtful frame comes once, with the packet that completes it") {
    Live line({.guesses = true});
    line.send(Direction::host, "0400216AD9", 0);
    REQUIRE(line.items.size() == 1);
    CHECK(line.items[0].is_guess);
    CHECK(line.items[0].has(Fault::bad_checksum));
    line.send(Direction::host, "040021D96A", 100);
    REQUIRE(line.items.size() == 2);
    CHECK(line.items[1].checksum == Checksum::good);
}

TEST_CASE("events and line settings are items, and unknown kinds of packet are skipped") {
    Live line({});
    line.decoder.feed({.kind = PacketKind::line_settings, .payload = hex("0000E100 08 45 01")});
    line.decoder.feed({.kind = static_cast<PacketKind>(9), .payload = hex("01")});
    line.decoder.feed({.kind = PacketKind::event, .payload = payload_of(EventCode::note, "door\x1b[2J open")});
    line.decoder.feed({.kind = PacketKind::event, .payload = hex("04")});
    REQUIRE(line.items.size() == 3);
    CHECK(line.items[0].summary() == "Line settings: 57600 baud, 8 data bits, even parity, 1 stop bit");
    CHECK(line.items[1].summary() == "Note: door\\x1B[2J open");
    CHECK(line.items[2].is_faulty());
}

TEST_CASE("the table of commands that await a reply has a limit, and says so") {
    std::vector<Read> reads;
    const Framing& framing = family_named("m100")->framing;
    for (int round = 0; round < 2; ++round) {
        for (int code = 0; code < 200; ++code) {
            reads.push_back(
                {Direction::host, framing.make_frame(FrameType::command, static_cast<std::uint8_t>(code), {})});
        }
    }
    for (std::uint8_t address = 0; address < 255; ++address) {
        ByteVector frame{0xA0, 0x03, address, 0x72, 0};
        frame.back() = static_cast<std::uint8_t>(0xEB - address);
        reads.push_back({Direction::host, frame});
    }
    const auto items = decode(reads);
    CHECK_FALSE(items[199].has(Fault::limit));
    CHECK(items.back().has(Fault::limit));
}

}  // namespace
}  // namespace uhftap::test
