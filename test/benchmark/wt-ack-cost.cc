/*
 * CPU time for each ACK in the C core alone, and how it grows with the window and with MRRL.
 * Arguments choose variants; without any, all run.
 */
#include "../core/bench.h"

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <deque>
#include <random>

namespace
{

constexpr int ACKS = 500'000;
constexpr int REPEATS = 5;
constexpr wt_duration RTT = 100 * WT_MILLISECOND;
constexpr uint64_t SEGMENTS_PER_LOSS = 5000;

/** A path that holds `window` segments, with a little jitter and a loss now and then. */
double
NanosecondsPerAck(const wt_variant* variant, uint64_t window, const Parameters& parameters)
{
    std::mt19937_64 random(1);
    wt_sender_config config = DefaultConfig();
    config.peer_window = 100 * window * MSS;
    config.random = {[](void* engine) {
                         return std::generate_canonical<double, 32>(
                             *static_cast<std::mt19937_64*>(engine));
                     },
                     &random};
    Bench bench(variant, parameters, config, UINT64_MAX / 2);
    std::deque<std::pair<wt_instant, uint64_t>> path; // when each segment's ACK returns
    std::vector<bool> arrived(ACKS + 200 * window);
    uint64_t expected = 0;
    wt_range newest{0, 0}; // the highest run of segments that have arrived
    wt_instant linkFreeAt = 0;
    wt_ack ack = bench.MakeAck(0);

    const std::clock_t started = std::clock();
    for (int acks = 0; acks < ACKS;)
    {
        bench->cwnd = static_cast<double>(window);
        for (wt_send_event event; wt_sender_next(bench.Get(), bench.now, &event);)
        {
            const uint64_t number = event.segment->number;

            linkFreeAt = std::max(linkFreeAt, bench.now) +
                         static_cast<wt_duration>(random() % (2 * RTT / window));
            if (event.kind == WT_SEND_AGAIN || (number + 1) % SEGMENTS_PER_LOSS != 0)
            {
                path.emplace_back(linkFreeAt + RTT, number);
            }
        }
        const wt_instant deadline = wt_sender_deadline(bench.Get());
        if (path.empty() || deadline < path.front().first)
        {
            bench.now = deadline;
            wt_sender_on_deadline(bench.Get(), bench.now);
            continue;
        }
        const auto [when, number] = path.front();
        path.pop_front();
        bench.now = when;
        wt_range block{number, number + 1};
        if (number >= newest.end)
        {
            block.start = number == newest.end ? newest.start : number;
            newest = block;
        }
        for (arrived[number] = true; arrived[expected];)
        {
            expected++;
        }
        ack.now = bench.now;
        ack.offset = expected * MSS;
        ack.block_count = number > expected ? 1 : 0;
        ack.blocks[0] = {block.start * MSS, block.end * MSS};
        wt_sender_on_ack(bench.Get(), &ack);
        acks++;
    }
    return 1e9 * static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC / ACKS;
}

struct Case
{
    uint64_t window;
    Parameters parameters{};
    double best{INFINITY};
};

struct Row
{
    const wt_variant* variant;
    const char* change;
    Case small;
    Case large;
};

} // namespace

int
main(int argc, char** argv) // NOLINT(bugprone-exception-escape): only a misspelt parameter throws
{
    std::vector<Row> rows;
    for (const wt_variant* const* variant = wt_variants; *variant; variant++)
    {
        const std::string name = (*variant)->name;
        if (argc > 1 && std::count(argv + 1, argv + argc, name) == 0)
        {
            continue;
        }
        rows.push_back({*variant, "window 400 to 4000", {400}, {4000}});
        if (name == "tcp-ncl")
        {
            rows.push_back({*variant,
                            "MRRL 1000 to 10000",
                            {400, {{"MRRL", 1000}}},
                            {400, {{"MRRL", 10000}}}});
        }
    }
    // Row after row, so that a slow spell of the machine does not spoil all repeats of one.
    for (int i = 0; i < REPEATS; i++)
    {
        for (Row& row : rows)
        {
            for (Case* one : {&row.small, &row.large})
            {
                one->best = std::min(one->best,
                                     NanosecondsPerAck(row.variant, one->window, one->parameters));
            }
        }
    }
    std::printf("| Variant | Tenfold change | Before (ns) | After (ns) | Ratio |\n"
                "|---|---|--:|--:|--:|\n");
    for (const auto& [variant, change, small, large] : rows)
    {
        std::printf("| %s | %s | %.0f | %.0f | %.2f |\n",
                    variant->name,
                    change,
                    small.best,
                    large.best,
                    large.best / small.best);
    }
}
