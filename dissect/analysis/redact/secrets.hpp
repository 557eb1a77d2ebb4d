#pragma once

// Which bytes of an item are, or could be, a tag's password.

#include <array>
#include <map>
#include <vector>

#include "dissect/core/item.hpp"

namespace uhftap::redact {

struct Secret {
    enum class Kind : std::uint8_t {
        password,
        memory,       ///< Of the reserved bank, or of a bank that is not known for sure.
        unexplained,  ///< Garbage, undecoded bytes, and the body of a frame that is cut, damaged or malformed.
    };

    Kind kind;
    std::size_t offset;
    std::size_t size;
};

class SecretFinder {
public:
    /// Give it every item, in order. The secrets can overlap, and are valid until the next call.
    const std::vector<Secret>& find(const Item& item);

private:
    /// The latest command with one code.
    struct Asked {
        std::uint64_t number = 0;
        bool is_harmless = false;  ///< It is about memory that holds no password.
        bool is_answered = true;
        bool follows_harmful = false;  ///< So its reply could be that of the command before.
        bool expects_more = false;
    };

    struct Link {
        std::array<Asked, 256> asked{};
        std::uint64_t last_damage = 0;  ///< The latest item that could have been a command, and could not be read.
    };

    void find_in_fields(const Item& item, bool keeps_memory);
    void find_as_command(const Item& item);
    static bool note_command(Link& link, const Item& command);
    static bool note_reply(Link& link, const Item& reply);

    std::map<std::uint8_t, Link> links_;
    std::vector<Secret> secrets_;
    Item scratch_;
};

}  // namespace uhftap::redact
