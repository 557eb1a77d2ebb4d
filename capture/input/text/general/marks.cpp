#include "capture/input/text/general/marks.hpp"

#include <array>

#include "capture/input/text/letters.hpp"

namespace uhftap::capture {
namespace {

using enum Direction;

/// Takes the next word off the front. "onDataReceived" is three.
std::string_view take_letters(std::string_view& text) {
    while (!text.empty() && !is_letter(text[0])) text.remove_prefix(1);
    std::size_t size = text.empty() ? 0 : 1;
    while (is_letter(char_at(text, size)) && !(text[size] < 'a' && text[size - 1] >= 'a' && size > 1)) ++size;
    const std::string_view word = text.substr(0, size);
    text.remove_prefix(size);
    return word;
}

Direction firm_word(std::string_view word) {
    if (is_any_word(word, {"tx", "txd", "send", "sent", "sending", "snd", "transmit", "transmitted", "written"}))
        return host;
    if (is_any_word(word, {"rx", "rxd", "recv", "rcv", "rcvd", "recvd", "receive", "received", "receiving"}))
        return reader;
    return unknown;
}

Direction party(std::string_view word) {
    if (is_any_word(word, {"host", "pc", "mcu", "master", "app", "client", "computer", "dte"})) return host;
    return is_any_word(word, {"reader", "module", "device", "slave", "server", "rfid", "dce"}) ? reader : unknown;
}

Direction weak_word(std::string_view word) {
    if (is_any_word(word, {"write", "wrote", "writing", "out", "request", "req", "command", "cmd", "w"}) || word == "T")
        return host;
    const bool is_reply = is_any_word(
        word, {"read", "in", "got", "answer", "answers", "response", "resp", "rsp", "reply", "replies", "notice", "r"});
    return is_reply ? reader : unknown;
}

struct Mark {
    std::string_view text;
    Direction direction;
};

/// 发 and 收 in UTF-8, in GBK, and in GBK that was misread as Latin-1; then the arrows of SSCOM likewise.
constexpr auto foreign_marks = std::to_array<Mark>({
    {"发", host},
    {"收", reader},
    {"發", host},
    {"\xB7\xA2", host},
    {"\xCA\xD5", reader},
    {"·¢", host},
    {"ÊÕ", reader},
    {"→◇", host},
    {"←◆", reader},
    {"\xA1\xFA\xA1\xF3", host},
    {"\xA1\xFB\xA1\xF4", reader},
    {"¡ú¡ó", host},
    {"¡û¡ô", reader},
    {"¡Ú¡Ó", host},
    {"¡Û¡Ô", reader},
});

Direction foreign_mark(std::string_view label) {
    if (std::ranges::all_of(label, is_ascii)) return unknown;
    const auto found =
        std::ranges::find_if(foreign_marks, [&](const Mark& mark) { return label.find(mark.text) != nowhere; });
    return found != foreign_marks.end() ? found->direction : unknown;
}

struct Arrow {
    std::size_t at = nowhere;
    Direction direction = unknown;  ///< With the host on the left.
};

/// The first arrow. The brackets of "<info>" and "<Buffer" are none.
Arrow find_arrow(std::string_view label) {
    for (std::size_t at = 0; at < label.size(); ++at) {
        const std::string_view rest = label.substr(at);
        if (rest[0] == '<' && is_letter(char_at(rest, 1)) && (at == 0 || !is_alnum(label[at - 1]))) {
            at = std::min(label.find('>', at), label.size());
        } else if (rest[0] == '>' || rest.starts_with("→") || rest.starts_with("»")) {
            return {at, host};
        } else if (rest[0] == '<' || rest.starts_with("←") || rest.starts_with("«")) {
            return {at, reader};
        }
    }
    return {};
}

/// What the words of a label say. Of each kind the last counts, being nearest to the bytes.
struct Words {
    std::size_t count = 0;
    Direction firm = unknown;
    Direction weak = unknown;
    Direction party = unknown;
    Direction last = unknown;          ///< Firm or weak.
    Direction before_arrow = unknown;  ///< What the word just before the arrow makes of the line.
    Direction after_arrow = unknown;
};

Words read_words(std::string_view label, const Arrow& arrow) {
    Words words;
    std::string_view previous;
    for (std::string_view word, rest = label; !(word = take_letters(rest)).empty(); previous = word) {
        ++words.count;
        const Direction firm = firm_word(word);
        const Direction weak = firm == unknown ? weak_word(word) : unknown;
        Direction named = firm == unknown && weak == unknown ? party(word) : unknown;
        if (firm != unknown) words.last = words.firm = firm;
        if (weak != unknown) words.last = words.weak = weak;
        const bool points_right = arrow.direction == host;
        if (static_cast<std::size_t>(word.data() - label.data()) < arrow.at) {
            words.before_arrow = weak != unknown ? weak : points_right ? named : opposite(named);
        } else if (named != unknown) {
            words.after_arrow = points_right ? opposite(named) : named;
        }
        if (is_word(previous, "to")) named = opposite(named);
        if (named != unknown) words.party = named;
    }
    return words;
}

}  // namespace

Sender sender_named_in(std::string_view label) {
    if (const Direction direction = foreign_mark(label); direction != unknown) return {direction};
    const Arrow arrow = find_arrow(label);
    const Words words = read_words(label, arrow);
    // In a sentence, "send" can be about something else than the bytes that follow.
    const bool is_sentence = words.count > 4 && label.find_first_of(":[=") == nowhere;
    if (words.firm != unknown && !is_sentence) return {words.firm};
    if (label.find(">>>") != nowhere && words.count > 0 && words.before_arrow != reader) return {host};
    if (label.find("<<<") != nowhere) return {reader};
    const bool has_arrow = arrow.at != nowhere;
    for (const Direction direction :
         {words.after_arrow, has_arrow ? words.before_arrow : unknown, arrow.direction, words.last, words.party}) {
        if (direction != unknown) return {direction, Sender::Trust::weak};
    }
    return {};
}

bool names_a_value(std::string_view label) {
    std::string_view last;
    for (std::string_view word; !(word = take_letters(label)).empty();) last = word;
    return is_any_word(
        last, {"epc",    "tid",  "uid",   "id",    "tag",   "rssi",    "crc",    "checksum", "mac",     "len",
               "length", "size", "count", "total", "error", "timeout", "status", "power",    "antenna", "password"});
}

}  // namespace uhftap::capture
