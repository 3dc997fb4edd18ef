/* CUBIC (RFC 9438) and HyStart++ (RFC 9406). The expected values come from the RFCs' equations. */
#include "path.h"

#include <gtest/gtest.h>

namespace
{

enum Region
{
    SLOW_START,
    CONSERVATIVE,
    RENO_FRIENDLY,
    CONCAVE,
    CONVEX
};

wt_sender_config
Avoiding(double window)
{
    wt_sender_config config = Path::Config();
    config.initial_window = config.initial_ssthresh = window;
    return config;
}

/** On a link so fast that no queue forms. */
class Cubic : public Path
{
  public:
    explicit Cubic(double window, const Parameters& changes = {})
        : Path(wt_variant_find("cubic"), changes, Avoiding(window))
    {
        rate = 1e6;
    }

    /** Loses the next new segment, and runs to the end of the recovery. Returns the window before.
     */
    double Lose()
    {
        drops = [lost = Get()->board.next](const wt_segment& segment) {
            return segment.number == lost && segment.resends == 0;
        };
        RunUntil([&] { return Get()->phase == WT_PHASE_RECOVERY; });
        RunUntil([&] { return Get()->phase == WT_PHASE_OPEN; });
        return Get()->undo.cwnd;
    }
};

TEST(Cubic, FollowsTheCurveBackToWMaxAndBeyond)
{
    Cubic path(400);
    const double wMax = path.Lose();
    const double start = std::floor(0.7 * std::floor(wMax));
    EXPECT_EQ(path->cwnd, start);
    const double k = std::cbrt((wMax - start) / 0.4);
    for (int second = 1; second <= 10; second++)
    {
        path.Run(1);
        EXPECT_NEAR(path->cwnd, 0.4 * std::pow(second - k, 3) + wMax, 4) << second;
        EXPECT_EQ(path.Observe("Region"), second < k ? CONCAVE : CONVEX) << second;
    }
    EXPECT_NEAR(path.Observe("K"), k, 1e-9);
}

TEST(Cubic, OnAShortPathItGrowsAsRenoWouldOnAverageAndThenAsFast)
{
    Cubic path(40);
    path.rtt = 10 * WT_MILLISECOND;
    const double wMax = path.Lose();
    const double start = path->cwnd;
    path.Run(0.1);
    EXPECT_EQ(path.Observe("Region"), RENO_FRIENDLY);
    EXPECT_NEAR(path->cwnd - start, 10 * 3 * 0.3 / 1.7, 0.6);
    path.RunUntil([&] { return path->cwnd > wMax; });
    path.Run(0.1);
    EXPECT_NEAR(path->cwnd - wMax, 10, 1);
}

TEST(Cubic, ALossBelowWMaxLowersThePlateauFurther)
{
    for (const double fast : {0, 1})
    {
        Cubic path(400, {{"FastConvergence", fast}});
        path.Lose();
        const double window = path.Lose();
        EXPECT_DOUBLE_EQ(path.Observe("WMax"), fast == 1 ? window * 0.85 : window);
    }
}

TEST(Cubic, AfterATimeoutTheCurveStartsLevelAtTheThreshold)
{
    Cubic path(100);
    path.drops = [&](const wt_segment&) { return path->total_timeouts == 0; };
    path.RunUntil([&] { return path->total_timeouts > 0; });
    EXPECT_EQ(std::tuple(path->cwnd, path->ssthresh), std::tuple(1, 70));
    path.Reach("Region", RENO_FRIENDLY);
    EXPECT_EQ(std::tuple(path.Observe("WMax"), path.Observe("K")), std::tuple(70, 0));
}

TEST(Cubic, IdleTimeDoesNotCountOnTheCurve)
{
    Path path(wt_variant_find("cubic"), {}, Avoiding(50), 200 * MSS);
    path.Run(100);
    const double before = path->cwnd;
    wt_sender_write(path.Get(), 1000 * MSS);
    path.Run(0.5);
    EXPECT_NEAR(path->cwnd, before + 4, 2);
}

TEST(Cubic, AnUndoRestoresTheCurve)
{
    Cubic path(400);
    const double wMax = path.Lose();
    path.Run(1);
    const double before = path->cwnd;
    path.delays = [late = path->board.next](const wt_segment& segment) {
        return segment.number == late && segment.resends == 0 ? 50 * WT_MILLISECOND : 0;
    };
    EXPECT_LT(path.Next("WMax"), wMax);
    EXPECT_EQ(path.Next("WMax"), wMax);
    EXPECT_GE(path->cwnd, before);
}

TEST(HyStart, ARisingRttSlowsTheStartForFiveRoundsAndThenEndsIt)
{
    Path path(wt_variant_find("cubic"));
    ASSERT_EQ(path.Next("Region"), CONSERVATIVE);
    const double window = path->cwnd;
    EXPECT_NEAR(window, 330, 20) << "the first round whose start finds a queue of 12.5 ms";
    EXPECT_GE(path.Next("Region"), RENO_FRIENDLY);
    EXPECT_NEAR(path->ssthresh / window, std::pow(1.25, 5), 0.15);

    Path without(wt_variant_find("cubic"), {{"HyStart", 0}});
    EXPECT_EQ(without.Next("Region", 5), -1);
}

TEST(HyStart, AFallingRttResumesSlowStart)
{
    Path path(wt_variant_find("cubic"));
    path.rate = 1e6;
    path.Run(0.15);
    path.rtt = 120 * WT_MILLISECOND;
    ASSERT_EQ(path.Next("Region"), CONSERVATIVE);
    path.rtt = 100 * WT_MILLISECOND;
    EXPECT_EQ(path.Next("Region"), SLOW_START);
}

TEST(HyStart, OneAckAddsAtMostEightSegmentsWithoutPacing)
{
    Bench bench(wt_variant_find("cubic"));
    bench.Send();
    bench.Ack(10);
    EXPECT_EQ(bench->cwnd, 18);
}

} // namespace
