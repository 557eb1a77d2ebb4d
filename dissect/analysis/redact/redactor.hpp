#pragma once

#include <deque>
#include <functional>

#include "dissect/analysis/redact/secrets.hpp"

namespace uhftap::redact {

/// What has been replaced with zeros.
struct Tally {
    std::uint64_t passwords = 0;
    std::uint64_t memory_bytes = 0;  ///< Those of `passwords` are not counted again.
    std::uint64_t unexplained_bytes = 0;
    std::uint64_t unwaited_bytes = 0;  ///< Blanked unseen, because too much was waiting behind them.
};

/// Takes the passwords out of packets. A packet is held until all its bytes have come back as items, and then leaves
/// in its turn, with its time and size. No byte leaves that has not been looked at or blanked.
class Redactor {
public:
    static constexpr std::size_t most_held_packets = 65536;
    static constexpr std::size_t most_held_mib = 16;

    explicit Redactor(std::function<void(const Packet&)> sink) : sink_(std::move(sink)) {}

    /// Give it each packet before the decoder gets it, and then each of the decoder's items.
    void add(const Packet& packet);
    void add(const Item& item);
    /// After the decoder's last item.
    void finish();

    [[nodiscard]] const Tally& tally() const { return tally_; }

private:
    /// A cut frame whose header claims bytes that are still to come. Blanked, they might sum up.
    struct Claim {
        const Framing* framing;
        std::uint64_t start;
        std::uint64_t end;
        std::optional<std::uint64_t> spare{};  ///< A blanked byte in it that lies in no whole frame.
    };

    /// The held bytes of one side of one link. Positions are as in `Item::offset`.
    struct Stream {
        std::deque<std::uint8_t> bytes;
        std::uint64_t start = 0;
        std::uint64_t seen = 0;        ///< The end of the latest item.
        std::uint64_t header_end = 0;  ///< Where the header of the latest cut frame would have ended.
        std::vector<Claim> claims;

        [[nodiscard]] std::uint64_t settled() const { return claims.empty() ? seen : claims.front().start; }
        auto at(std::uint64_t position) { return bytes.begin() + static_cast<std::ptrdiff_t>(position - start); }
    };

    struct Held {
        Packet packet;  ///< Without its payload.
        Stream* stream;
        std::size_t size;
    };

    void blank(const Item& item, const std::vector<Secret>& secrets);
    static void note_claims(Stream& stream, const Item& item, const std::vector<Secret>& secrets);
    static void spoil_claims(Stream& stream);
    void release(bool is_end);

    std::function<void(const Packet&)> sink_;
    SecretFinder finder_;
    std::map<std::pair<std::uint8_t, Direction>, Stream> streams_;
    Stream others_;  ///< The payloads of packets that are not data.
    std::deque<Held> held_;
    std::size_t held_bytes_ = 0;
    std::vector<std::uint8_t> scratch_;
    Tally tally_;
};

}  // namespace uhftap::redact
