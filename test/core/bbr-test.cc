/* BBR's first version, on a path of 1000 segments a second and 100 ms. */
#include "path.h"
#include "wt-path-model.h"

#include <gtest/gtest.h>

namespace
{

enum Mode
{
    STARTUP,
    DRAIN,
    PROBE_BW,
    PROBE_RTT
};

const wt_variant* const BBR = wt_variant_find("bbr");

TEST(Peak, ForgetsWhatIsOlderThanItsSpan)
{
    wt_peak peak{};
    std::vector<double> seen;
    for (const auto& [value, period] :
         {std::pair(5, 0), {9, 1}, {7, 2}, {1, 3}, {1, 4}, {2, 5}, {1, 21}})
    {
        wt_peak_add(&peak, value, period, 3);
        seen.push_back(peak.max);
    }
    EXPECT_EQ(seen, (std::vector<double>{5, 9, 9, 9, 7, 2, 1}));
}

TEST(Bbr, StartsFastDrainsItsQueueAndFindsThePath)
{
    Path path(BBR);
    EXPECT_NEAR(path->pacing_rate, 0.99 * 2.885 * 10 / 0.1, 1e-9);
    ASSERT_EQ(path.Next("Mode"), DRAIN);
    EXPECT_GT(path.Flight(), 250);
    EXPECT_NEAR(path->pacing_rate, 0.99 * 1000 / 2.885, 1);
    ASSERT_EQ(path.Next("Mode"), PROBE_BW);
    EXPECT_NEAR(path.Flight(), 100 + 6, 2);
    EXPECT_NEAR(path.Observe("Bandwidth"), 1000, 1);
    EXPECT_EQ(path.Observe("MinRtt"), 0.1);
    path.Run(1);
    EXPECT_NEAR(path->cwnd, 2 * 100 + 6, 6);
}

TEST(Bbr, ProbesAndDrainsOnceInEightPhases)
{
    Path path(BBR);
    path.Reach("PacingGain", 1.25);
    EXPECT_EQ(path.Next("PacingGain"), 0.75);
    EXPECT_GE(path.Flight(), 125);
    EXPECT_EQ(path.Next("PacingGain"), 1);
    const double cruisingFrom = path.Seconds();
    EXPECT_EQ(path.Next("PacingGain"), 1.25);
    EXPECT_NEAR(path.Seconds() - cruisingFrom, 0.6, 0.01);
}

TEST(Bbr, EveryTenSecondsItHoldsFourSegmentsAndSeesALongerPath)
{
    Path path(BBR);
    path.Run(3);
    path.rtt = 150 * WT_MILLISECOND;
    ASSERT_EQ(path.Next("Mode"), PROBE_RTT);
    EXPECT_NEAR(path.Seconds(), 10, 0.06);
    EXPECT_EQ(path->cwnd, 4);
    path.RunUntil([&] { return path.Flight() <= 4; });
    const double lowFrom = path.Seconds();
    ASSERT_EQ(path.Next("Mode"), PROBE_BW);
    EXPECT_NEAR(path.Seconds() - lowFrom, 0.3, 0.1);
    EXPECT_GT(path->cwnd, 200);
    EXPECT_EQ(path.Observe("MinRtt"), 0.15);
}

TEST(Bbr, FollowsTheRateUpAndDown)
{
    Path path(BBR);
    path.Run(2);
    for (const double rate : {400, 800})
    {
        path.rate = rate;
        path.Run(7);
        EXPECT_NEAR(path.Observe("Bandwidth"), rate, 2);
    }
}

TEST(Bbr, RandomLossCostsLittleMoreThanTheLostSegments)
{
    Path path(BBR);
    path.DropAtRandom(0.05);
    path.Run(3);
    EXPECT_GT(path.Goodput(20), 900);
    EXPECT_EQ(path->total_timeouts, 0U);
}

TEST(Bbr, ARecoveryConservesSegmentsAndThenRestoresTheWindow)
{
    Path path(BBR);
    path.Run(3);
    const double before = path->cwnd;
    path.drops = [lost = path->board.next](const wt_segment& segment) {
        return segment.number == lost && segment.resends == 0;
    };
    path.RunUntil([&] { return path->phase == WT_PHASE_RECOVERY; });
    EXPECT_NEAR(path->cwnd, path.Flight(), 1);
    path.RunUntil([&] { return path->phase == WT_PHASE_OPEN; });
    EXPECT_NEAR(path->cwnd, before, 4);
}

TEST(Bbr, ATimeoutLeavesOneSegmentButKeepsTheModel)
{
    Path path(BBR);
    path.Run(3);
    path.drops = [&](const wt_segment&) { return path->total_timeouts == 0; };
    path.RunUntil([&] { return path->total_timeouts > 0; });
    EXPECT_EQ(path->cwnd, 1);
    path.Run(1);
    EXPECT_GT(path.Goodput(2), 950);
}

TEST(Bbr, KeepsToAPolicersRateFor48RoundsWithoutProbing)
{
    for (const double detects : {1, 0})
    {
        Path path(BBR, {{"DetectPolicers", detects}});
        double tokens = 0;
        double filledAt = 0;
        path.drops = [&](const wt_segment&) {
            tokens = std::min(200.0, tokens + 300 * (path.Seconds() - filledAt));
            filledAt = path.Seconds();
            return tokens < 1 || (tokens -= 1) < 0;
        };
        path.Run(3);
        EXPECT_NEAR(path.Observe("Bandwidth"), 300, 50);
        EXPECT_EQ(path.Reach("PacingGain", 1.25, 2), detects == 0);
        EXPECT_TRUE(path.Reach("PacingGain", 1.25, 5));
    }
}

TEST(Bbr, MakesRoomForAcksThatComeInBunches)
{
    Path path(BBR);
    path.delays = [&](const wt_segment&) {
        return 50 * WT_MILLISECOND - path.now % (50 * WT_MILLISECOND);
    };
    path.Run(5);
    EXPECT_GT(path->cwnd, 2 * path.Observe("Bandwidth") * path.Observe("MinRtt") + 6 + 20);
}

TEST(Bbr, AnIdleTimeNeitherLowersTheRateNorCallsForProbeRtt)
{
    Path path(BBR, {}, Path::Config(), 3000 * MSS);
    path.Run(30);
    wt_sender_write(path.Get(), 3000 * MSS);
    EXPECT_EQ(path.Next("Mode", 2), -1);
    EXPECT_NEAR(path.Observe("Bandwidth"), 1000, 1);
}

} // namespace
