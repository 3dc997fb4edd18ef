/* Reno, NewReno and SACK against their RFCs. Each test starts with segments 0 to 9 in flight. */
#include "bench.h"

#include <gtest/gtest.h>

namespace
{

class Started : public Bench
{
  public:
    explicit Started(const char* variant, const wt_sender_config& config = DefaultConfig())
        : Bench(wt_variant_find(variant), {}, config)
    {
        EXPECT_EQ(Send().size(), 10U);
    }

    /** Three duplicates for segment 0, the first two of which release 10 and 11. */
    void EnterRecovery() const
    {
        EXPECT_EQ(Ack(0, {{1, 2}}), Numbers{10});
        EXPECT_EQ(Ack(0, {{1, 3}}), Numbers{11});
        EXPECT_EQ(Ack(0, {{1, 4}}), Numbers{0});
        EXPECT_EQ(Get()->cwnd, 5);
        EXPECT_EQ(Get()->phase, WT_PHASE_RECOVERY);
    }
};

TEST(Window, GrowsByOneAnAckThenByOneARoundTrip)
{
    const Started bench("reno");
    bench->ssthresh = 11;
    EXPECT_EQ(bench.Ack(1), (Numbers{10, 11}));
    EXPECT_EQ(bench.Ack(2), Numbers{12});
    EXPECT_DOUBLE_EQ(bench->cwnd, 11 + 1.0 / 11);
}

TEST(Window, DoesNotGrowWhileTheApplicationIsTheLimit)
{
    const Bench bench(wt_variant_find("reno"), {}, DefaultConfig(), 3 * MSS);
    bench.Send();
    bench.Ack(3);
    EXPECT_EQ(bench->cwnd, 10);
}

TEST(Window, StartsAtOneSegmentAfterALostHandshake) // RFC 5681, 3.1
{
    wt_sender_config config = DefaultConfig();
    config.handshake_resent = true;
    for (const wt_variant* const* variant = wt_variants; *variant; variant++)
    {
        EXPECT_EQ(Bench(*variant, {}, config).Send(), Numbers{0}) << (*variant)->name;
    }
}

TEST(Reno, InflatesThenDeflates)
{
    const Started bench("reno");
    bench.EnterRecovery();
    for (int duplicate = 4; duplicate <= 7; duplicate++) // 12 are out, and the window is 5
    {
        EXPECT_EQ(bench.Ack(0), Numbers{});
    }
    EXPECT_EQ(bench.Ack(0), Numbers{12});
    EXPECT_EQ(bench.Ack(12), (Numbers{13, 14, 15, 16}));
    EXPECT_EQ(bench->cwnd, 5);
}

TEST(Reno, LeavesRecoveryOnAPartialAckAndRefusesASecond)
{
    const Started bench("reno");
    bench.EnterRecovery();
    EXPECT_EQ(bench.Ack(4), Numbers{});
    EXPECT_EQ(bench->phase, WT_PHASE_OPEN);
    for (int duplicate = 0; duplicate < 5; duplicate++)
    {
        EXPECT_EQ(bench.Ack(4), Numbers{});
    }
    EXPECT_EQ(bench->cwnd, 5);
}

TEST(Reno, CountsNeitherDataNorWindowUpdatesAsDuplicates)
{
    Started bench("reno");
    for (int i = 0; i < 4; i++)
    {
        wt_ack ack = bench.MakeAck(0);
        ack.carries_data = true;
        bench.Take(ack);
        bench.window += MSS;
        bench.Ack(0);
    }
    EXPECT_EQ(bench->duplicates, 0U);
}

TEST(NewReno, RepairsOneHoleForEachPartialAckAndHalvesOnce)
{
    const Started bench("newreno");
    bench.EnterRecovery();
    EXPECT_EQ(bench.Ack(4), Numbers{4});
    EXPECT_EQ(bench.Ack(6), Numbers{6});
    EXPECT_EQ(bench.Ack(12), (Numbers{12, 13, 14, 15, 16}));
    EXPECT_EQ(bench->phase, WT_PHASE_OPEN);
}

TEST(NewReno, OnlyTheFirstPartialAckRestartsTheTimer)
{
    Started bench("newreno");
    bench.EnterRecovery();
    bench.At(100);
    bench.Ack(4);
    bench.At(200);
    bench.Ack(6);
    EXPECT_EQ(wt_sender_deadline(bench.Get()), 1100 * WT_MILLISECOND);
}

TEST(Sack, ResendsEveryHoleWhenThePipeHasRoom)
{
    const Started bench("sack"); // 0 and 4 are lost
    bench.EnterRecovery();
    EXPECT_EQ(bench.Ack(0, {{5, 7}, {1, 4}}), Numbers{}); // pipe 7
    EXPECT_EQ(bench.Ack(0, {{5, 8}, {1, 4}}), Numbers{}); // 4 is lost: pipe 5
    EXPECT_EQ(bench.Ack(0, {{5, 9}, {1, 4}}), Numbers{4});
    EXPECT_EQ(bench.Ack(0, {{5, 10}, {1, 4}}), Numbers{12});
    EXPECT_EQ(bench->cwnd, 5);
}

/** Has sent segments 0 to 9, and no more can follow: the data or the peer's window has ended. */
class Drained : public Bench
{
  public:
    explicit Drained(const char* variant, bool byWindow = false)
        : Bench(wt_variant_find(variant), {}, Config(byWindow), (byWindow ? 1000 : 10) * MSS)
    {
        EXPECT_EQ(Send().size(), 10U);
    }

    uint64_t Pipe() const
    {
        return wt_sender_in_flight(Get());
    }

  private:
    static wt_sender_config Config(bool byWindow)
    {
        wt_sender_config config = DefaultConfig();
        config.peer_window = byWindow ? 10 * MSS : config.peer_window;
        return config;
    }
};

TEST(LastResort, ResendsAHoleBelowASackOnceAndCountsBothCopies) // RFC 6675, 4: NextSeg (3)
{
    for (const char* variant : {"sack", "rr-tcp", "veno"}) // 0 and 8 are lost
    {
        SCOPED_TRACE(variant);
        const Drained bench(variant);
        EXPECT_EQ(bench.Ack(0, {{1, 4}}), Numbers{0});
        EXPECT_EQ(bench.Ack(0, {{1, 8}}), Numbers{}); // no SACK lies above 8 or 9
        EXPECT_EQ(bench.Pipe(), 3U);
        EXPECT_EQ(bench.Ack(0, {{9, 10}, {1, 8}}), Numbers{8});
        EXPECT_EQ(bench.Pipe(), 3U); // 0, and 8 twice
        EXPECT_EQ(bench.Ack(8, {{9, 10}}), Numbers{});
        EXPECT_EQ(bench.Pipe(), 2U);
        EXPECT_EQ(bench.Ack(10), Numbers{});
        EXPECT_EQ(bench.Pipe(), 0U);
        EXPECT_EQ(bench->window_cuts, 1U);
    }
}

TEST(LastResort, AtThePeersWindowItKeepsToRecoveryAndToThePipe)
{
    const Drained bench("sack", true); // 0, 4, 5 and 6 are lost
    EXPECT_EQ(bench.Ack(0, {{1, 3}}), Numbers{});
    EXPECT_EQ(bench.Ack(0, {{1, 4}}), Numbers{0});
    EXPECT_EQ(bench.Ack(0, {{7, 8}, {1, 4}}), Numbers{}); // pipe 6
    EXPECT_EQ(bench.Ack(0, {{7, 9}, {1, 4}}), Numbers{}); // pipe 5
    bench->cwnd = 7;
    EXPECT_EQ(bench.Send(), (Numbers{4, 5}));
    EXPECT_EQ(bench.Ack(0, {{7, 10}, {1, 4}}), Numbers{6}); // now all three count as lost
    EXPECT_EQ(bench.Pipe(), 4U);
    EXPECT_EQ(bench.Ack(0, {{7, 10}, {1, 4}}), Numbers{});
}

TEST(LastResort, ASackOrATimeoutTakesBothCopiesOutOfThePipe)
{
    Drained bench("sack");
    EXPECT_EQ(bench.Ack(0, {{9, 10}, {1, 7}}), (Numbers{0, 7, 8}));
    EXPECT_EQ(bench.Pipe(), 5U);
    EXPECT_EQ(bench.Ack(0, {{8, 10}, {1, 7}}), Numbers{});
    EXPECT_EQ(bench.Pipe(), 3U);
    EXPECT_EQ(bench.At(1000), Numbers{0});
    EXPECT_EQ(bench.Pipe(), 1U);
}

TEST(LastResort, NewDataGoesFirst)
{
    const Started bench("sack");
    EXPECT_EQ(bench.Ack(0, {{9, 10}, {1, 8}}), (Numbers{0, 10, 11, 12}));
}

TEST(LastResort, ARaisedThresholdRulesItOut)
{
    const Drained bench("rr-tcp");
    bench.Ack(0, {{4, 5}, {1, 2}});
    EXPECT_EQ(bench.Ack(5), Numbers{}); // 0 was late by 4
    ASSERT_EQ(bench->duplicate_threshold, 5U);
    wt_sender_write(bench.Get(), 4 * MSS);
    EXPECT_EQ(bench.Send().size(), 4U);
    EXPECT_EQ(bench.Ack(5, {{13, 14}, {6, 12}}), Numbers{5});
}

TEST(LastResort, TcpDcrWaitsForItsOwnThresholdHoweverLow)
{
    Drained bench("tcp-dcr");
    bench.At(100);
    bench.Ack(6);
    EXPECT_EQ(bench.Ack(6, {{9, 10}, {7, 8}}), Numbers{});
    bench->cwnd = 2;
    EXPECT_EQ(bench.At(200), Numbers{6});
    ASSERT_EQ(bench->duplicate_threshold, 3U);
    EXPECT_EQ(bench.Ack(8, {{9, 10}}), Numbers{});
}

TEST(LastResort, TcpDoorResendsOnlyWhatThreeSegmentsHavePassed)
{
    EXPECT_EQ(Drained("tcp-door").Ack(0, {{9, 10}, {1, 8}}), Numbers{0});
}

TEST(LastResort, VariantsThatFindLossesByTimeHaveNone)
{
    for (const char* variant : {"tcp-pr", "tcp-ncl"})
    {
        EXPECT_EQ(Drained(variant).Ack(0, {{9, 10}, {1, 8}}), Numbers{}) << variant;
    }
}

TEST(Sack, NeedsOnlyOneAckThatReportsThreeSegments)
{
    EXPECT_EQ(Started("sack").Ack(0, {{1, 4}}), Numbers{0});
}

TEST(Sack, ReorderingByTwoCostsNothing)
{
    const Started bench("sack");
    bench.Ack(0, {{1, 3}});
    bench.Ack(3);
    EXPECT_EQ(bench->cwnd, 11);
}

TEST(Sack, FallsBackOnNewRenoIfThePeerLacksIt)
{
    wt_sender_config config = DefaultConfig();
    config.sack = false;
    const Started bench("sack", config);
    bench.EnterRecovery();
    EXPECT_EQ(bench.Ack(4), Numbers{4});
}

TEST(Sack, IgnoresWhatWasNeverSent)
{
    const Started bench("sack");
    EXPECT_EQ(bench.Ack(0, {{1, 11}, {7, 3}}), Numbers{});
    EXPECT_EQ(bench.Ack(11), Numbers{});
    EXPECT_EQ(wt_sender_in_flight(bench.Get()), 10U);
}

TEST(Timeout, GoesBackBacksOffAndHoldsTheThreshold)
{
    Started bench("newreno");
    EXPECT_EQ(bench.At(999), Numbers{});
    EXPECT_EQ(bench.At(1000), Numbers{0});
    EXPECT_EQ(bench.At(2999), Numbers{});
    EXPECT_EQ(bench.At(3000), Numbers{0});
    EXPECT_EQ(bench->ssthresh, 5);
    EXPECT_EQ(bench.Ack(3), (Numbers{3, 4}));
    EXPECT_EQ(bench->last_rtt, WT_UNKNOWN); // Karn's rule
    EXPECT_EQ(bench->rto.timeout, 4 * WT_SECOND);
}

TEST(Timeout, DuplicatesReleaseNoResends) // RFC 3042, 2
{
    for (const char* variant : {"reno", "newreno", "sack"})
    {
        SCOPED_TRACE(variant);
        Started bench(variant);
        EXPECT_EQ(bench.At(1000), Numbers{0});
        EXPECT_EQ(bench.Ack(0, {{8, 9}}), Numbers{});
        EXPECT_EQ(bench.Ack(0, {{8, 10}}), Numbers{});
        EXPECT_EQ(wt_sender_in_flight(bench.Get()), 1U);
        EXPECT_EQ(bench.Ack(1, {{8, 10}}), (Numbers{1, 2}));
    }
}

TEST(Timeout, DuplicatesReleaseTwoNewSegmentsOnceAllIsResent)
{
    Started bench("newreno");
    bench.At(1000);
    EXPECT_EQ(bench.Ack(8), (Numbers{8, 9}));
    EXPECT_EQ(bench.Ack(8), Numbers{10});
    EXPECT_EQ(bench.Ack(8), Numbers{11});
    EXPECT_EQ(bench.Ack(8), Numbers{});
}

TEST(Timeout, TheFirstTakesThreeSecondsOrMoreAfterALostHandshake) // RFC 6298, 3 and 5.7
{
    for (const auto& [initial, expected] : {std::pair(1, 3), std::pair(5, 5)})
    {
        wt_sender_config config = DefaultConfig();
        config.handshake_resent = true;
        config.handshake_rtt = 10 * WT_MILLISECOND; // ambiguous, so it must not count
        config.rto.initial = initial * WT_SECOND;
        Bench bench(wt_variant_find("reno"), {}, config);
        bench.Send();
        EXPECT_EQ(wt_sender_deadline(bench.Get()), expected * WT_SECOND);
        EXPECT_EQ(bench->last_rtt, WT_UNKNOWN);
        bench.At(500);
        EXPECT_EQ(bench.Ack(1), (Numbers{1, 2}));
        EXPECT_EQ(bench->rto.timeout, 1500 * WT_MILLISECOND); // R + 4 R / 2
    }
}

TEST(Timeout, SkipsWhatWasSacked)
{
    Started bench("sack");
    bench.Ack(0, {{2, 4}});
    EXPECT_EQ(bench.At(1000), Numbers{0});
    EXPECT_EQ(bench.Ack(1), (Numbers{1, 4}));
}

TEST(Timeout, ForgetsSacksThatTheReceiverTookBack)
{
    Started bench("sack");
    bench.Ack(0, {{1, 3}});
    bench.Ack(1);
    EXPECT_EQ(bench.At(1000), Numbers{1});
    EXPECT_EQ(bench.Ack(2), (Numbers{2, 3}));
}

TEST(Rtt, SamplesAreRawAndOfTheNewestSegment)
{
    Started bench("sack");
    bench.At(100);
    bench.Ack(1);
    EXPECT_EQ(bench->last_rtt, 100 * WT_MILLISECOND);
    bench.At(130);
    bench.Ack(2, {{10, 11}});
    EXPECT_EQ(bench->last_rtt, 30 * WT_MILLISECOND);
}

} // namespace
