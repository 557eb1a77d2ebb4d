#pragma once

#include <vector>

#include "dissect/core/salvage.hpp"

namespace uhftap {

/// Cuts one direction of a link into pieces.
///
/// Every place where a frame could start stays open until that frame would end. The first to end and convince is
/// given out at once, whatever is still open before it, so a false start can never hold back a good frame.
/// `Salvage` explains the bytes in between.
class Framer {
public:
    void feed(Bytes bytes, const Moment& moment, const Surroundings& around);

    /// The next byte follows a boundary: the other side spoke, or something happened to the line.
    void mark_pause() { backlog_.mark(backlog_.end(), Backlog::pause); }

    /// Gives out what a pause has settled.
    void reconsider(const Surroundings& around);

    /// Gives out everything, as at the end of a file. More bytes may follow.
    void finish(const Surroundings& around);

    /// Gives out the garbage so far, and then, as guesses, what the other bytes would be if nothing followed.
    void guess(const Surroundings& around);

    [[nodiscard]] bool is_waiting() const { return salvage_.settled() < backlog_.end(); }

    /// When the oldest byte that is in no piece yet came. Only while `is_waiting`.
    [[nodiscard]] const Moment& waiting_since() const { return backlog_.moment(salvage_.settled()); }

    [[nodiscard]] std::int64_t last_time_ns() const { return last_time_ns_; }

    /// True if the waiting bytes look like the start of a frame whose rest is only slow.
    [[nodiscard]] bool expects_more(const Detection& detection) const;

private:
    using Position = Backlog::Position;

    struct Candidate {
        Position start;
        Position end;  ///< While its header is not whole, where the header will end.
        const Family* family;
    };

    /// A short cut for the usual read, which starts with whole frames that nothing rivals. Returns the rest.
    Bytes take_plain_frames(Bytes bytes, const Moment& moment, const Surroundings& around);
    /// 0 unless the search below would be sure to find this same frame.
    [[nodiscard]] std::size_t plain_frame_length(Bytes bytes, const Detection& detection) const;
    void give_out(const Piece& frame, const Surroundings& around);

    /// The convincing frame that ends first; its family is null if there is none.
    Candidate search(const Surroundings& around);
    void scan(Candidate& best, const Surroundings& around);
    /// Returns false where the candidate must stay open.
    bool examine(Candidate& candidate, Candidate& best, const Surroundings& around);
    [[nodiscard]] bool convinces(const Candidate& candidate, const Surroundings& around) const;
    void accept(const Candidate& frame, const Surroundings& around);

    std::span<const Family* const> families_ = all_families();
    std::span<const LeastLengths> least_lengths_ = least_lengths();
    Backlog backlog_;
    Salvage salvage_;
    std::vector<Candidate> open_;  ///< In the order of their starts.
    std::vector<Position> doubtful_ends_;
    Position scanned_ = 0;
    Position last_frame_end_ = 0;
    std::int64_t last_time_ns_ = 0;
};

}  // namespace uhftap
