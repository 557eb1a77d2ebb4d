#pragma once

// Why commands went unanswered: no-reply, wrong-baud, wrong-address, busy and reader-streaming.

#include <array>
#include <map>

#include "dissect/analysis/doctor/account.hpp"
#include "dissect/analysis/doctor/exchanges.hpp"
#include "dissect/analysis/doctor/finding.hpp"

namespace uhftap::doctor {

class Silence {
public:
    /// Unanswered commands of one sort.
    struct Losses {
        Evidence evidence;
        std::map<std::uint8_t, const Command*> commands;
        const Command* running = nullptr;
        std::uint64_t last_number = 0;

        void merge(const Losses& other);
        [[nodiscard]] std::uint64_t count() const { return evidence.count(); }
        /// "Get region (0x08) and Set channel (0xAB)".
        [[nodiscard]] std::string names() const;
    };

    void add_loss(const SentCommand& sent, Instead instead, const Command* running);
    void add_command(const Item& item);
    void add_reply(const Item& item, const SentCommand* answered);

    /// `noise` is what came from the reader, or from an unknown side, and was nothing like a frame.
    void report(const Account& account, const Evidence& noise, Findings& findings) const;

private:
    static constexpr auto sorts = static_cast<std::size_t>(Instead::damage_at_end) + 1;
    struct BySort : std::array<Losses, sorts> {
        Losses& operator[](Instead sort) { return at(static_cast<std::size_t>(sort)); }
        const Losses& operator[](Instead sort) const { return at(static_cast<std::size_t>(sort)); }
    };

    [[nodiscard]] bool is_wrong_address(std::uint8_t address, const BySort& losses, const Account& account) const;
    [[nodiscard]] bool is_wrong_baud(const Losses& noisy, const Losses& silent, const Evidence& noise) const;
    [[nodiscard]] Finding wrong_baud(const Losses& lost, const Account& account, const Evidence& noise) const;
    [[nodiscard]] Finding dead_line(const BySort& losses, const Account& account) const;
    [[nodiscard]] Finding missed_replies(const Losses& lost, const Account& account) const;
    [[nodiscard]] std::string after_line_change(const Losses& lost) const;

    std::map<std::optional<std::uint8_t>, BySort> by_address_;
    std::array<std::uint64_t, 256> last_heard_{};  ///< By address: the number of its latest frame.
    std::uint64_t answers_ = 0;
    std::uint64_t last_answer_ = 0;
    std::uint64_t commands_since_answer_ = 0;
    bool has_broadcast_answer_ = false;
    std::uint64_t line_change_ = 0;  ///< The latest command that can lose the reader.
    std::string_view line_change_name_;
};

}  // namespace uhftap::doctor
