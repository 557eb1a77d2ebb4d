// The symbols that Wireshark looks for in a plugin.

#include "wireshark-plugin/dissectors.hpp"
#include "wireshark-plugin/open_file.hpp"
#include "wireshark-plugin/registry.hpp"

#define UHFTAP_EXPORT extern "C" __attribute__((visibility("default")))

UHFTAP_EXPORT const char plugin_version[] = UHFTAP_VERSION;
UHFTAP_EXPORT const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
UHFTAP_EXPORT const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

#ifdef WS_PLUGIN_DESC_DISSECTOR
UHFTAP_EXPORT std::uint32_t plugin_describe() {
    return WS_PLUGIN_DESC_DISSECTOR;
}
#endif

UHFTAP_EXPORT void plugin_register() {
    using namespace uhftap::plugin;
    static const proto_plugin plugin{
        [] {
            register_protocols();
            register_cleanup_routine(close_file);
        },
        [] {
            hand_off_captures();
            hand_off_carriers();
        },
    };
    proto_register_plugin(&plugin);
}
