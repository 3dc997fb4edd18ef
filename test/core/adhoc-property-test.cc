/* What must hold for any motion and traffic, under each routing and each of its switches. */
#include "adhoc-bench.h"

#include <array>
#include <random>

namespace
{

constexpr int STATIONS = 25;
constexpr uint32_t QUEUE = 8;

class AdHocProperty : public testing::TestWithParam<std::tuple<wt_routing_kind, int>>
{
};

INSTANTIATE_TEST_SUITE_P(
    ,
    AdHocProperty,
    testing::Combine(testing::Values(WT_ROUTING_STATIC, WT_ROUTING_AODV, WT_ROUTING_DSR),
                     testing::Range(0, 8)));

TEST_P(AdHocProperty, EachPacketHasOneFateAndTheNetworkFallsSilent)
{
    const auto [routing, seed] = GetParam();
    std::mt19937 random(seed);
    const auto upTo = [&random](double most) {
        return most * static_cast<double>(random()) / 0x1p32;
    };
    const auto anyStation = [&random] { return random() % STATIONS; };
    wt_adhoc_config config = Routed(routing);
    config.queue_packets = QUEUE;
    config.loss = config.feedback_loss = 0.02;
    config.local_repair = config.flow_state = (seed & 1) != 0;
    config.arp = (seed & 2) != 0;
    config.rts_threshold_bytes = (seed & 4) != 0 ? 500 : 0;
    AdHocBench bench(config, std::vector<AdHocBench::Place>(STATIONS, 0));
    bench.logs = false;
    bench.uniform = [&upTo](wt_chance) { return upTo(1); };
    const auto scatter = [&](wt_station station) {
        bench.Move(station, {upTo(1200), upTo(400)}, {upTo(60) - 30, upTo(60) - 30});
    };
    for (int i = 0; i < STATIONS * STATIONS; i++) // static routes with loops
    {
        scatter(i % STATIONS);
        wt_adhoc_set_route(bench.network, anyStation(), anyStation(), anyStation());
    }

    for (int step = 1; step <= 300; step++)
    {
        scatter(anyStation());
        const wt_station from = random() % 6;
        const wt_station to = 6 + random() % 4;
        for (auto burst = random() % 24; burst > 0; burst--)
        {
            bench.Send(from, to, 40 + random() % 1000);
        }
        bench.Send(to, from, 40, WT_CLASS_FEEDBACK);
        bench.RunUntil(step * 0.1);
    }
    bench.RunUntil(200);

    EXPECT_EQ(wt_adhoc_deadline(bench.network), WT_NEVER);
    int arrived = 0;
    int held = 0;
    std::array<int, 4> causes{};
    for (const AdHocBench::Fate& fate : bench.fates)
    {
        ASSERT_LE(fate.releases, 1);
        held += 1 - fate.releases;
        arrived += fate.arrivals > 0 ? 1 : 0;
        causes.at(fate.cause) += fate.drops;
        ASSERT_EQ(fate.drops, fate.releases == 1 && fate.arrivals == 0 ? 1 : 0);
    }
    EXPECT_EQ(held, 0);
    EXPECT_GT(arrived, 50);
    EXPECT_GT(bench.failures, 0);
    EXPECT_GT(causes[WT_DROP_QUEUE] * causes[WT_DROP_CHANNEL_ERROR], 0);
    // Of some 3,700 packets. A station has three queues and a buffer of 64.
    EXPECT_LT(wt_adhoc_peak_packets(bench.network), STATIONS * (3 * QUEUE + 64) / 2);
}

} // namespace
