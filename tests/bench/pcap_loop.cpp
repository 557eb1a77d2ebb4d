// The limit for any reader of a capture: libpcap's own loop, touching each packet once.

#include <pcap/pcap.h>
#include <array>
#include <cstdio>

int main(int argc, char** argv) {
    std::array<char, PCAP_ERRBUF_SIZE> error{"usage: pcap_loop FILE"};
    pcap_t* file = argc == 2 ? pcap_open_offline(argv[1], error.data()) : nullptr;
    if (file == nullptr) {
        std::fprintf(stderr, "%s\n", error.data());
        return 2;
    }
    unsigned long long bytes = 0;
    pcap_pkthdr* header = nullptr;
    const unsigned char* data = nullptr;
    while (pcap_next_ex(file, &header, &data) == 1) bytes += header->caplen;
    std::printf("%llu bytes\n", bytes);
    pcap_close(file);
}
