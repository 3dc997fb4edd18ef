/* A libFuzzer target, which atp-wire-test.cc also feeds. doc/testing.md says how to run it. */
#include "wt-atp-wire.h"

#include <array>
#include <cstdlib>
#include <cstring>

/** What the parser accepts must be written back to the same bytes. */
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size)
{
    wt_atp_header header;
    if (wt_atp_read(bytes, size, &header))
    {
        std::array<uint8_t, WT_ATP_MAX_BYTES> written{};
        wt_atp_write(&header, written.data());
        const size_t length = wt_atp_header_bytes(&header);
        if (length > size || std::memcmp(written.data(), bytes, length) != 0)
        {
            std::abort();
        }
    }
    return 0;
}
