/* Traces, bursts of loss and handovers, each against arithmetic. */
#include "wt-burst-loss.h"
#include "wt-handover.h"
#include "wt-rate-trace.h"

#include <array>
#include <gtest/gtest.h>
#include <random>

namespace
{

struct Packet
{
    double takenUpMs;
    uint32_t bytes;
    double leavesMs;
};

wt_instant
Ms(double ms)
{
    return std::llround(ms * 1e6);
}

void
ExpectDepartures(wt_rate_trace trace, const std::vector<Packet>& packets)
{
    wt_rate_trace_complete(&trace);
    wt_rate_replay replay{&trace, 0, 0};
    for (const auto& [takenUpMs, bytes, leavesMs] : packets)
    {
        EXPECT_EQ(wt_rate_replay_send(&replay, Ms(takenUpMs), bytes), Ms(leavesMs))
            << bytes << " bytes at " << takenUpMs << " ms";
    }
}

constexpr std::array<uint32_t, 5> CHANCES_MS{0, 2, 2, 5, 10};
const wt_rate_trace CHANCES{CHANCES_MS.size(), CHANCES_MS.data(), nullptr, nullptr, 0, 0};
constexpr std::array<wt_instant, 3> STARTS{0, 2 * WT_MILLISECOND, 5 * WT_MILLISECOND};
constexpr std::array<float, 3> MBPS{12, 0, 4};
const wt_rate_trace STEPS{STARTS.size(), nullptr, STARTS.data(), MBPS.data(), 0, 0};

TEST(RateTrace, ARepeatedTimeIsSeveralChancesAndTheLastMeetsTheNextFirst)
{
    ExpectDepartures(CHANCES,
                     {{0, 1500, 0},
                      {0, 1500, 2},
                      {2, 1500, 2},
                      {2, 1500, 5},
                      {5, 1500, 10},
                      {10, 1500, 10},
                      {10, 1500, 12}});
}

TEST(RateTrace, SmallPacketsShareAChanceAndLargeOnesSpanSeveral)
{
    ExpectDepartures(
        CHANCES,
        {{3, 700, 5}, {5, 700, 5}, {5, 101, 10}, {10, 1499, 10}, {10, 4500, 12}, {12, 1, 15}});
}

TEST(RateTrace, WhatNoPacketWaitsForIsLost)
{
    ExpectDepartures(
        CHANCES,
        {{3, 40, 5}, {5.001, 40, 10}, {1000.5, 4500, 1005}, {2000, 3000, 2000}, {2000, 1, 2002}});
}

TEST(RateTrace, APacketFollowsTheRateAsItChanges)
{
    // The period is 8 ms, and holds 3000 + 1500 bytes.
    ExpectDepartures(STEPS,
                     {{0, 1500, 1},
                      {1, 1500, 2},
                      {2, 500, 6},
                      {7, 1250, 8.5},
                      {9.5, 1000, 13.5},
                      {16, 45'000 + 1500, 97}});
}

TEST(RateTrace, CapacityCountsFromTheStartUntilJustBeforeTheEnd)
{
    const auto bytes = [](wt_rate_trace trace, double fromMs, double toMs) {
        wt_rate_trace_complete(&trace);
        return wt_rate_trace_bits(&trace, Ms(fromMs), Ms(toMs)) / 8;
    };
    EXPECT_EQ(bytes(CHANCES, 0, 10), 4 * 1500);
    EXPECT_EQ(bytes(CHANCES, 10, 11), 2 * 1500);
    EXPECT_EQ(bytes(CHANCES, 2, 1002), 500 * 1500);
    EXPECT_EQ(bytes(STEPS, 2, 5), 0);
    EXPECT_EQ(bytes(STEPS, 1, 806), 100 * 4500 + 1500 + 500);
}

TEST(BurstLoss, HasTheMeanRateAndTheMeanLength)
{
    std::mt19937 engine(1);
    for (const auto& [loss, length] : {std::pair(0.05, 4.0), {0.3, 1.0}, {0.8, 10.0}})
    {
        constexpr int PACKETS = 300'000;
        wt_burst_loss chain{length, false, false};
        double lost = 0;
        double bursts = 0;
        for (int i = 0; i < PACKETS; i++)
        {
            const bool before = chain.bad;
            const bool now = wt_burst_loss_step(&chain, loss, std::ldexp(engine(), -32));
            lost += now ? 1 : 0;
            bursts += now && !before ? 1 : 0;
        }
        EXPECT_NEAR(lost / PACKETS, loss, 0.05 * loss);
        EXPECT_NEAR(lost / bursts, length, 0.05 * length);
    }
}

TEST(BurstLoss, TheFirstPacketIsLostAtTheMeanRate)
{
    for (const auto& [uniform, lost] : {std::pair(0.19, true), {0.21, false}})
    {
        wt_burst_loss chain{50, false, false};
        EXPECT_EQ(wt_burst_loss_step(&chain, 0.2, uniform), lost);
    }
}

TEST(BurstLoss, HeavyLossNeedsLongBursts)
{
    EXPECT_TRUE(wt_burst_loss_is_possible(0.8, 4));
    EXPECT_FALSE(wt_burst_loss_is_possible(0.8, 3.9));
    EXPECT_FALSE(wt_burst_loss_is_possible(0.01, 0.9));
    EXPECT_FALSE(wt_burst_loss_is_possible(1, 1e6));
}

TEST(Handover, EachValueHasItsOwnDrawWithinItsSpread)
{
    std::vector<double> uniforms{0.25, 0.75, 0}; // taken from the back
    const auto next = [](void* context) {
        auto& left = *static_cast<std::vector<double>*>(context);
        const double uniform = left.back();
        left.pop_back();
        return uniform;
    };
    const wt_link_state mean{1000, 200, 40};
    const wt_link_spread spread{0.1, 0.5, 0.2};
    const wt_link_state drawn = wt_handover_draw(&mean, &spread, {next, &uniforms});
    EXPECT_EQ(std::tuple(drawn.bits_a_second, drawn.reverse_bits_a_second, drawn.delay),
              std::tuple(900U, 250U, 36));
}

} // namespace
