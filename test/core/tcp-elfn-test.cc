#include "bench.h"

#include <gtest/gtest.h>

namespace
{

/** A window of 10 has left, and its path has broken at time 0. */
struct Elfn : Bench
{
    explicit Elfn(bool resends)
        : Bench(wt_variant_find("tcp-elfn"), {{"ProbePeriod", 2}, {"ResendsOnResuming", resends}})
    {
        Send();
        wt_sender_on_link_failure(Get(), 0);
    }
};

TEST(TcpElfn, ProbesWithoutBackOffAndResumesWithTheOldWindow)
{
    for (const bool resends : {false, true})
    {
        Elfn elfn(resends);
        EXPECT_EQ(elfn.At(1999), Numbers{});
        wt_sender_on_link_failure(elfn.Get(), elfn.now); // a second notice changes nothing
        EXPECT_EQ(elfn.At(2000), Numbers{0});
        EXPECT_EQ(elfn.At(4000), Numbers{0});
        EXPECT_EQ(elfn.Ack(1), (resends ? Numbers{1, 2, 3, 4, 5, 6, 7, 8, 9, 10} : Numbers{10}));
        EXPECT_EQ(elfn->cwnd, 10);
        EXPECT_EQ(elfn->total_timeouts, 0U);
        EXPECT_EQ(elfn.Observe("Notices"), 2);
    }
}

TEST(TcpElfn, AnAckFromBeforeTheProbeResendsNothing)
{
    Elfn elfn(true);
    EXPECT_EQ(elfn.Ack(1), Numbers{10});
    EXPECT_EQ(elfn.Observe("Frozen"), 0);
}

} // namespace
