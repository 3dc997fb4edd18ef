/* The sender as ns-2.1b8 had it, beside today's. */
#include "bench.h"

#include <gtest/gtest.h>

namespace
{

struct Sender : Bench
{
    Sender(const char* variant, bool of2001)
        : Bench(wt_variant_find(variant), {}, Configure(of2001))
    {
    }

    static wt_sender_config Configure(bool of2001)
    {
        wt_sender_config config = DefaultConfig();
        config.like_ns2_of_2001 = of2001;
        config.limited_transmit = false;
        config.handshake_rtt = 100 * WT_MILLISECOND;
        return config;
    }
};

TEST(SenderOf2001, RenoCutsOneWindowForEachLoss)
{
    for (const bool of2001 : {false, true})
    {
        const Sender reno("reno", of2001);
        reno.Send();
        for (const uint64_t next : {0, 0, 0, 4, 4, 4, 4}) // 0 and 4 are lost
        {
            reno.Ack(next);
        }
        EXPECT_EQ(reno->window_cuts, of2001 ? 2U : 1U);
        EXPECT_EQ(reno->cwnd, of2001 ? 2 : 5);
    }
}

TEST(SenderOf2001, ButNotAfterATimeout)
{
    Sender reno("reno", true);
    reno.Send();
    reno.At(1000);
    for (const uint64_t next : {10, 10, 10, 10})
    {
        reno.Ack(next);
    }
    EXPECT_EQ(reno->phase, WT_PHASE_OPEN);
}

TEST(SenderOf2001, SackCountsAcksAndNotSegments)
{
    const Sender today("sack", false);
    today.Send();
    EXPECT_EQ(today.Ack(0, {{1, 4}}), Numbers{0});

    const Sender sack("sack", true);
    sack.Send();
    EXPECT_EQ(sack.Ack(0, {{1, 4}}), Numbers{});
    EXPECT_EQ(sack.Ack(0, {{1, 5}}), Numbers{});
    EXPECT_EQ(sack.Ack(0, {{1, 6}}), Numbers{0}); // the pipe is 10 - 3, the window 5
    EXPECT_EQ(sack.Ack(0, {{1, 7}}), Numbers{});
    EXPECT_EQ(sack.Ack(0, {{8, 9}, {1, 7}}), Numbers{});
    EXPECT_EQ(sack.Ack(0, {{8, 10}, {1, 7}}), Numbers{7}); // two SACKed above it are enough
    EXPECT_EQ(sack.Ack(7, {{8, 10}}), (Numbers{10, 11}));  // a partial ACK counts twice
}

TEST(SenderOf2001, TheLeastTimeoutIsNotDoubled)
{
    // The estimate is 100 + 4 * 50 ms, and the least timeout 1 s.
    for (const auto& [of2001, timeouts] :
         {std::pair(false, Numbers{2000, 4000, 8000}), std::pair(true, Numbers{1000, 1200, 2400})})
    {
        Sender reno("reno", of2001);
        reno.Send();
        for (const uint64_t timeout : timeouts)
        {
            reno.At(static_cast<double>(wt_sender_deadline(reno.Get())) / WT_MILLISECOND);
            EXPECT_EQ(reno->rto.timeout, static_cast<int64_t>(timeout) * WT_MILLISECOND);
        }
    }
}

} // namespace
