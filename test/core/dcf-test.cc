/*
 * The MAC, the queue and ARP, against times worked out from 802.11's constants. In microseconds: a
 * slot takes 20, SIFS 10, DIFS 50, EIFS 364, an RTS 352, a CTS or an ACK 304, and the way 1. A
 * packet of 100 bytes takes 736, or 1280 as a broadcast. Half of the first window is 16 slots.
 */
#include "adhoc-bench.h"

#include <algorithm>

namespace
{

using Log = AdHocBench::Log;

const wt_adhoc_config STATIC = Routed(WT_ROUTING_STATIC);

wt_adhoc_config
WithoutRts()
{
    wt_adhoc_config config = STATIC;
    config.rts_threshold_bytes = 136;
    return config;
}

long
Count(const Log& log, const std::string& text)
{
    return std::count_if(log.begin(), log.end(), [&text](const std::string& line) {
        return line.find(text) != std::string::npos;
    });
}

TEST(Dcf, AnExchangeHasFourFramesAndABackoffFollowsIt)
{
    AdHocBench bench(STATIC, {0, 200});
    bench.Send(0, 1);
    bench.Send(0, 1);
    EXPECT_EQ(bench.Frames(0.0025),
              (Log{"370 RTS 0>1", "733 CTS 1>0", "1048 DATA 0>1", "1795 ACK 1>0", "2470 RTS 0>1"}));
}

TEST(Dcf, AFrameUpToTheThresholdNeedsNoRts)
{
    AdHocBench bench(WithoutRts(), {0, 200});
    bench.Send(0, 1, 100);
    bench.Send(0, 1, 101);
    EXPECT_EQ(bench.Frames(0.0018), (Log{"370 DATA 0>1", "1117 ACK 1>0", "1792 RTS 0>1"}));
}

TEST(Dcf, ABroadcastGoesOnceAt1MbpsToAllInRange)
{
    AdHocBench bench(STATIC, {0, 249, -249, 251});
    const auto& fate = bench.Send(0, WT_EVERYONE);
    EXPECT_EQ(bench.Frames(1), Log{"370 DATA 0>*"});
    EXPECT_EQ(fate.arrivals, 2);
    EXPECT_DOUBLE_EQ(fate.seconds, 1651e-6);
}

// Each try takes 352 + 318, then DIFS and 32, 64, 128, 256, 512 and 512 slots.
TEST(Dcf, AnRtsIsTriedSevenTimesInAWindowThatDoublesAndThenResets)
{
    AdHocBench bench(STATIC, {0, 251});
    const auto& fate = bench.Send(0, 1);
    bench.Send(0, 1);
    EXPECT_EQ(bench.Frames(0.036),
              (Log{"370 RTS 0>1",
                   "1730 RTS 0>1",
                   "3730 RTS 0>1",
                   "7010 RTS 0>1",
                   "12850 RTS 0>1",
                   "23810 RTS 0>1",
                   "34770 RTS 0>1",
                   "35810 RTS 0>1"}));
    EXPECT_EQ(fate.cause, WT_DROP_RETRY_LIMIT);
}

TEST(Dcf, DataIsTriedFourTimesAfterACtsAndSevenTimesWithout)
{
    AdHocBench bench(STATIC, {0, 200});
    bench.Send(0, 1);
    long tries = 0;
    for (int step = 1; step < 500; step++) // the receiver leaves after each CTS
    {
        const Log log = bench.Frames(step * 1e-4);
        tries += Count(log, "DATA");
        if (Count(log, "CTS") + Count(log, "DATA") > 0)
        {
            bench.Move(1, Count(log, "CTS") > 0 ? FAR_AWAY : 200);
        }
    }
    EXPECT_EQ(tries, 4);
    EXPECT_EQ(bench.failures, 1);

    AdHocBench plain(WithoutRts(), {0, 251});
    plain.Send(0, 1);
    EXPECT_EQ(Count(plain.Frames(1), "DATA"), 7);
}

TEST(Dcf, ARepeatIsAcknowledgedButNotDelivered)
{
    AdHocBench bench(WithoutRts(), {0, 200});
    const auto& fate = bench.Send(0, 1);
    bench.RunUntil(0.0011);
    bench.Move(1, FAR_AWAY); // for its ACK
    bench.RunUntil(0.0015);
    bench.Move(1, 200);
    EXPECT_EQ(Count(bench.Frames(1), "ACK"), 2);
    EXPECT_EQ(fate.arrivals, 1);
}

// Station 1 begins to count at 150, and has spent 11 of its 16 slots at 371.
TEST(Dcf, ABackoffFreezesAndResumesAfterDifsOrAfterEifsAndDifs)
{
    for (const auto& [place, second] : {std::pair(200.0, "1801 DATA 1>*"),
                                        std::pair(500.0, "2165 DATA 1>*"),
                                        std::pair(551.0, "470 DATA 1>*")})
    {
        AdHocBench bench(STATIC, {0, place});
        bench.Send(0, WT_EVERYONE);
        bench.RunUntil(100e-6);
        bench.Send(1, WT_EVERYONE);
        EXPECT_EQ(bench.Frames(1), (Log{"370 DATA 0>*", second}));
    }
}

TEST(Dcf, StationsThatPickOneSlotCollide)
{
    AdHocBench bench(STATIC, {0, 100, 200});
    bench.Send(0, 1);
    bench.Send(2, 1);
    EXPECT_EQ(bench.Frames(0.0015), (Log{"370 RTS 0>1", "370 RTS 2>1"}));
}

// Station 2 cannot sense station 0. The CTS holds it until 2094, and the ACK until 2100.
TEST(Dcf, ACtsSetsTheNavOfAHiddenStation)
{
    wt_adhoc_config config = STATIC;
    config.sensing_range_m = 250;
    AdHocBench bench(config, {0, 200, 400});
    bench.Send(0, 1);
    bench.Frames(0.0011);
    bench.Send(2, WT_EVERYONE);
    EXPECT_EQ(bench.Frames(1), (Log{"1795 ACK 1>0", "2470 DATA 2>*"}));
}

// Station 1 overhears an RTS that is never answered, whose NAV lasts until 10097.
TEST(Dcf, AStationWithANavSendsNoCts)
{
    wt_adhoc_config config = STATIC;
    config.sensing_range_m = 250;
    AdHocBench bench(config, {0, 200, 400, FAR_AWAY});
    bench.Send(2, 3, 2100);
    bench.Frames(0.001);
    bench.Move(2, -FAR_AWAY);
    const auto& fate = bench.Send(0, 1);
    const Log log = bench.Frames(0.01);
    EXPECT_EQ(Count(log, "RTS 0>1"), 4);
    EXPECT_EQ(Count(log, "CTS"), 0);
    bench.RunUntil(1);
    EXPECT_EQ(fate.arrivals, 1);
}

TEST(Air, RangeFollowsMotion)
{
    AdHocBench bench(STATIC, {0, 1250});
    bench.Move(1, 1250, {-100, 0});
    for (const auto& [seconds, arrivals] :
         {std::pair(0.0, 0), {9.99, 0}, {10.01, 1}, {14.99, 1}, {15.01, 0}})
    {
        bench.RunUntil(seconds);
        const auto& fate = bench.Send(0, WT_EVERYONE);
        bench.RunUntil(seconds + 0.005);
        EXPECT_EQ(fate.arrivals, arrivals) << seconds;
    }
}

TEST(InterfaceQueue, RoutingGoesToTheFrontAndPushesTheLastOut)
{
    wt_adhoc_config config = STATIC;
    config.queue_packets = 3;
    AdHocBench bench(config, {0, 200});
    for (uint32_t bytes = 1; bytes <= 7; bytes++)
    {
        bench.Send(0, 1, bytes, bytes > 5 ? WT_CLASS_ROUTING : WT_CLASS_DATA);
    }
    EXPECT_EQ(bench.Packets(1), (Log{"data 0>1 1", "data 0>1 7", "data 0>1 6", "data 0>1 2"}));
    for (const int lost : {2, 3, 4})
    {
        EXPECT_EQ(bench.fates[lost].drops, 1);
        EXPECT_EQ(bench.fates[lost].cause, WT_DROP_QUEUE);
    }
}

TEST(InterfaceQueue, UnderDsrEachClassHasItsTurnAndItsOwnLimit)
{
    wt_adhoc_config config = Routed(WT_ROUTING_DSR);
    config.queue_packets = 1;
    AdHocBench bench(config, {0, 200});
    uint32_t bytes = 0;
    for (const auto traffic :
         {WT_CLASS_DATA, WT_CLASS_DATA, WT_CLASS_DATA, WT_CLASS_FEEDBACK, WT_CLASS_ROUTING})
    {
        bench.Send(0, WT_EVERYONE, ++bytes, traffic);
    }
    EXPECT_EQ(bench.Packets(1), (Log{"data 0>* 1", "data 0>* 5", "data 0>* 4", "data 0>* 2"}));
}

TEST(StaticRoutes, AreFollowedAndALoopEnds)
{
    AdHocBench bench(STATIC, {0, 200, 400});
    wt_adhoc_set_route(bench.network, 0, 2, 1);
    bench.Send(0, 2);
    EXPECT_EQ(bench.Packets(1), (Log{"data 0>1 100", "data 1>2 100"}));
    wt_adhoc_set_route(bench.network, 1, 2, 0);
    const auto& fate = bench.Send(0, 2);
    EXPECT_EQ(bench.Packets(2).size(), 3U);
    EXPECT_EQ(fate.drops, 1);
}

TEST(PacketErrors, StrikeAfterTheAckAndByClass)
{
    wt_adhoc_config config = STATIC;
    config.loss = 0.6;
    config.feedback_loss = 0.4;
    AdHocBench bench(config, {0, 200});
    const auto& data = bench.Send(0, 1);
    const auto& feedback = bench.Send(0, 1, 40, WT_CLASS_FEEDBACK);
    const auto& notice = bench.Send(0, 1, 56, WT_CLASS_ROUTING);
    EXPECT_EQ(Count(bench.Frames(1), "ACK"), 3);
    EXPECT_EQ(data.cause, WT_DROP_CHANNEL_ERROR);
    EXPECT_EQ(data.at, 1);
    EXPECT_EQ(feedback.arrivals + notice.arrivals, 2);
}

TEST(Arp, ResolvesANeighbourOnceForBothDirections)
{
    wt_adhoc_config config = Routed(WT_ROUTING_AODV);
    config.arp = true;
    AdHocBench bench(config, {0, 200});
    bench.Send(0, 1);
    EXPECT_EQ(bench.Packets(1),
              (Log{"request 0>* 48", "arp 1>* 28", "arp 0>1 28", "reply 1>0 44", "data 0>1 100"}));
}

TEST(Arp, HoldsOnePacketAndGivesUpAtTheFourth)
{
    wt_adhoc_config config = Routed(WT_ROUTING_AODV);
    config.arp = true;
    AdHocBench bench(config, {0, 200, FAR_AWAY});
    bench.Send(0, 2); // its request gives station 1 a route to 0
    bench.Packets(0.1);
    bench.Move(0, -FAR_AWAY);
    for (int i = 0; i < 4; i++)
    {
        bench.Send(1, 0);
    }
    EXPECT_EQ(bench.Packets(1), (Log{"arp 1>* 28", "error 1>* 32", "arp 1>* 28", "arp 1>* 28"}));
    for (int i = 1; i <= 4; i++)
    {
        EXPECT_EQ(bench.fates[i].drops, 1);
        EXPECT_EQ(bench.fates[i].strandings, i > 2 ? 1 : 0);
    }
}

} // namespace
