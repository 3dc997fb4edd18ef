/* ATP's header against its drawing, and against damage. */
#include "wt-atp-wire.h"

#include <gtest/gtest.h>
#include <random>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size);

namespace
{

using Bytes = std::vector<uint8_t>;

// clang-format off
const Bytes FEEDBACK{0, 80,  192, 1,  4, 0, 2, 0,  0, 0, 0, 7,  0, 0, 1, 0,  0, 1, 134, 160,
                     0, 0, 0, 9,  0, 0, 0, 8,  0, 0, 0, 10,  0, 0, 0, 12,  0, 0, 0, 13};
const Bytes DATA{192, 1,  0, 80,  2, 1, 0, 0,  0, 0, 0, 7,  0, 0, 1, 0,  0, 0, 0, 0,  'x'};
// clang-format on

bool
Reads(const Bytes& bytes)
{
    wt_atp_header header;
    return wt_atp_read(bytes.data(), bytes.size(), &header);
}

Bytes
With(Bytes bytes, size_t at, uint8_t value)
{
    bytes.at(at) = value;
    return bytes;
}

TEST(AtpWire, FieldsLieWhereTheDocsSay)
{
    wt_atp_header header;
    ASSERT_TRUE(wt_atp_read(FEEDBACK.data(), FEEDBACK.size(), &header));
    EXPECT_EQ(std::tuple(header.source_port, header.destination_port, header.kind),
              std::tuple(80, 49153, WT_ATP_FEEDBACK));
    EXPECT_EQ(std::tuple(header.sequence, header.clock, header.held), std::tuple(7, 256, 9));
    EXPECT_DOUBLE_EQ(wt_atp_delay_seconds(header.delay), 0.01);
    EXPECT_EQ(std::tuple(header.block_count, header.blocks[1].start, header.blocks[1].end),
              std::tuple(2, 12, 13));
    ASSERT_TRUE(wt_atp_read(DATA.data(), DATA.size(), &header));
    EXPECT_TRUE(header.probe && header.kind == WT_ATP_DATA);
}

TEST(AtpWire, MalformedPacketsAreRefused)
{
    const std::vector<std::pair<const char*, Bytes>> cases{
        {"no kind", With(DATA, 4, 0)},
        {"unknown kind", With(DATA, 4, 6)},
        {"unknown flag", With(DATA, 5, 2)},
        {"blocks on data", With(DATA, 6, 1)},
        {"opening with a number", With(DATA, 4, WT_ATP_OPEN)},
        {"close with a payload", With(DATA, 4, WT_ATP_CLOSE)},
        {"more blocks than bytes", With(FEEDBACK, 6, 3)},
        {"fewer blocks than bytes", With(FEEDBACK, 6, 1)},
        {"no hole before a block", With(FEEDBACK, 27, 7)},
        {"block below the first hole", With(FEEDBACK, 27, 3)},
        {"empty block", With(FEEDBACK, 31, 8)},
        {"blocks that touch", With(FEEDBACK, 35, 10)},
    };
    for (const auto& [name, bytes] : cases)
    {
        EXPECT_FALSE(Reads(bytes)) << name;
    }
    Bytes overlong = With(FEEDBACK, 6, 21);
    overlong.resize(24 + 8 * 21);
    EXPECT_FALSE(Reads(overlong));
    for (const Bytes& whole : {FEEDBACK, DATA})
    {
        for (auto end = whole.begin(); end != whole.end(); ++end)
        {
            EXPECT_FALSE(Reads({whole.begin(), end})) << end - whole.begin();
        }
    }
}

// Each input is a vector of its exact size, so that ASan sees a read past it.
TEST(AtpWire, RandomDamageIsRefusedOrReadFaithfully)
{
    std::mt19937 random(1);
    int accepted = 0;
    constexpr int ROUNDS = 20000;
    for (int round = 0; round < ROUNDS; round++)
    {
        Bytes bytes = round % 2 ? FEEDBACK : DATA;
        bytes.resize(round % 3 ? bytes.size() : 1 + random() % 200);
        for (uint32_t hits = random() % 4; hits > 0; hits--)
        {
            bytes.at(random() % bytes.size()) = random() % (round % 5 ? 24 : 256);
        }
        const Bytes exact(bytes.begin(), bytes.end());
        LLVMFuzzerTestOneInput(exact.data(), exact.size());
        accepted += Reads(exact) ? 1 : 0;
    }
    EXPECT_NEAR(accepted, ROUNDS / 2.0, ROUNDS * 0.3);
}

TEST(AtpWire, NumbersWrapAndDelaysSaturate)
{
    constexpr int64_t WRAP = INT64_C(1) << 32;
    EXPECT_EQ(wt_atp_unwrap(2, WRAP - 1), WRAP + 2);
    EXPECT_EQ(wt_atp_unwrap(UINT32_MAX, WRAP + 5), WRAP - 1);
    EXPECT_EQ(wt_atp_unwrap(UINT32_MAX, 0), -1);
    EXPECT_EQ(wt_atp_delay_ticks(0), 1U);
    EXPECT_EQ(wt_atp_delay_ticks(1e9), UINT32_MAX);
}

} // namespace
