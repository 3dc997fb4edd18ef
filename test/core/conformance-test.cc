/*
 * What every variant must do, on seeded paths that lose, reorder and duplicate in both directions.
 * test/simulation/socket-test.cc does the same through ns-3.
 */
#include "bench.h"

#include <algorithm>
#include <functional>
#include <gtest/gtest.h>
#include <random>

namespace
{

constexpr wt_duration MS = WT_MILLISECOND;

/** One transfer. The receiver is a model of its own, which knows nothing of the sender's code. */
class Transfer
{
  public:
    Transfer(const wt_variant* variant, uint64_t seed)
        : m_random(seed),
          m_loss(Pick({0.0, 0.01, 0.1, 0.25})),
          m_duplication(Pick({0.0, 0.1})),
          m_jitter(Pick({0 * MS, 5 * MS, 150 * MS})),
          m_buffer(Pick({MSS / 2, 4 * MSS, 300 * MSS})),
          m_bench(variant, {}, MakeConfig(), 0)
    {
        // A limit would end the connection, rightly, in a long run of losses.
        m_bench->timeout_limit = UINT32_MAX;
        wt_instant when = 0;
        for (int i = 0; i < 30; i++)
        {
            const uint64_t size = 1 + m_random() % Pick({uint64_t{5}, MSS, 30 * MSS});
            m_total += size;
            when += Pick({0 * MS, 0 * MS, 400 * MS});
            m_events.emplace(when, [this, size] { wt_sender_write(m_bench.Get(), size); });
        }
        m_events.emplace(when, [this] { wt_sender_close(m_bench.Get()); });
    }

    void Run()
    {
        for (int step = 0; !wt_sender_finished(m_bench.Get()); step++)
        {
            const wt_instant deadline = wt_sender_deadline(m_bench.Get());
            const wt_instant next = m_events.empty() ? WT_NEVER : m_events.begin()->first;
            ASSERT_NE(std::min(deadline, next), WT_NEVER) << "stalled with nothing to wait for";
            ASSERT_GE(deadline, m_bench.now);
            ASSERT_LT(step, 200000) << "makes no progress";
            m_bench.now = std::min(deadline, next);
            if (deadline < next)
            {
                wt_sender_on_deadline(m_bench.Get(), deadline);
            }
            else
            {
                m_events.extract(m_events.begin()).mapped()();
            }
            Flush();
            CheckCounts();
            ASSERT_FALSE(testing::Test::HasFailure());
        }
        EXPECT_EQ(m_expected, m_total + 1);
        EXPECT_EQ(m_nextNew, m_total + 1);
        EXPECT_EQ(wt_scoreboard_size(&m_bench->board), 0U);
    }

    /** When each packet left, and where it began. */
    std::vector<std::pair<wt_instant, uint64_t>> departures;

  private:
    template <typename T>
    T Pick(std::initializer_list<T> options)
    {
        return options.begin()[m_random() % options.size()];
    }

    double Uniform()
    {
        return std::uniform_real_distribution<double>()(m_random);
    }

    wt_sender_config MakeConfig()
    {
        wt_sender_config config = DefaultConfig();
        config.peer_window = m_buffer;
        config.rto.min = 200 * MS;
        config.nagle = Pick({false, true});
        config.sack = Pick({false, true, true});
        config.random = {[](void* self) { return static_cast<Transfer*>(self)->Uniform(); }, this};
        return config;
    }

    void Carry(const std::function<void()>& arrive)
    {
        for (int copies = Uniform() < m_duplication ? 2 : 1; copies > 0; copies--)
        {
            const auto jitter = static_cast<wt_duration>(Uniform() * static_cast<double>(m_jitter));
            if (Uniform() >= m_loss)
            {
                m_events.emplace(m_bench.now + 20 * MS + jitter, arrive);
            }
        }
    }

    void Flush()
    {
        wt_send_event event;
        while (wt_sender_next(m_bench.Get(), m_bench.now, &event))
        {
            const wt_segment* segment = event.segment;
            const wt_range bytes =
                segment ? wt_range{segment->offset, segment->offset + segment->length} : wt_range{};
            if (event.kind == WT_SEND_NEW) // new segments tile the stream, so order is kept
            {
                EXPECT_EQ(bytes.start, m_nextNew);
                EXPECT_LE(bytes.end - bytes.start, MSS);
                EXPECT_EQ(bytes.end > m_bench->written, segment && segment->fin);
                EXPECT_LE(std::min(bytes.end, m_total), m_read + m_buffer) << "overran the window";
                m_nextNew = m_firstSent[bytes.start] = bytes.end;
            }
            else if (segment)
            {
                EXPECT_EQ(m_firstSent.at(bytes.start), bytes.end);
                EXPECT_GT(bytes.end, m_bench->acked);
            }
            departures.emplace_back(m_bench.now, bytes.start);
            Carry([this, bytes] { Receive(bytes); });
        }
    }

    void Receive(wt_range bytes)
    {
        if (bytes.end > m_expected)
        {
            m_held[bytes.start] = bytes.end;
        }
        while (m_held.count(m_expected) > 0)
        {
            m_expected = m_held.extract(m_expected).mapped();
        }
        // The reader is sometimes slow and announces nothing, so only a probe reopens the window.
        m_events.emplace(m_bench.now + Pick({0 * MS, 3000 * MS}),
                         [this, upTo = m_expected] { m_read = std::max(m_read, upTo); });

        wt_ack ack = m_bench.MakeAck(m_expected);
        ack.window = std::max(m_read + m_buffer, m_expected) - m_expected;
        ack.peer_clock = m_bench.now / MS * MS;
        for (auto held = m_held.lower_bound(bytes.start); held != m_held.end(); ++held)
        {
            if (ack.block_count > 0 && ack.blocks[ack.block_count - 1].end == held->first)
            {
                ack.blocks[ack.block_count - 1].end = held->second;
            }
            else if (ack.block_count < 3)
            {
                ack.blocks[ack.block_count++] = {held->first, held->second};
            }
        }
        Carry([this, ack]() mutable {
            ack.now = m_bench.now;
            wt_sender_on_ack(m_bench.Get(), &ack);
        });
    }

    void CheckCounts() const
    {
        const wt_scoreboard& board = m_bench->board;
        uint64_t sacked = 0;
        uint64_t lost = 0;
        for (uint64_t number = board.first; number < board.next; number++)
        {
            const wt_segment& segment = *wt_scoreboard_at(&board, number);
            sacked += segment.sacked ? 1 : 0;
            lost += segment.lost ? 1 : 0;
            if (segment.sacked && segment.offset >= m_expected && m_held.count(segment.offset) == 0)
            {
                ADD_FAILURE() << "segment " << number << " is SACKed but never arrived";
            }
        }
        EXPECT_EQ(std::pair(sacked, lost), std::pair(board.sacked, board.lost));
        EXPECT_TRUE(m_bench->cwnd >= 1 && std::isfinite(m_bench->cwnd));
    }

    std::mt19937_64 m_random;
    double m_loss;
    double m_duplication;
    wt_duration m_jitter;
    uint64_t m_buffer;
    Bench m_bench;
    std::multimap<wt_instant, std::function<void()>> m_events;
    uint64_t m_total{0};
    uint64_t m_nextNew{0};
    std::map<uint64_t, uint64_t> m_firstSent;
    std::map<uint64_t, uint64_t> m_held;
    uint64_t m_expected{0};
    uint64_t m_read{0};
};

class Conformance : public testing::TestWithParam<const wt_variant*>
{
};

TEST_P(Conformance, ItsTableIsSound)
{
    EXPECT_STREQ(wt_variant_check(GetParam()), nullptr);
}

TEST_P(Conformance, EveryByteAndTheCloseArriveInOrderWithNoStall)
{
    for (uint64_t seed = 1; seed <= 100; seed++)
    {
        SCOPED_TRACE("seed " + std::to_string(seed));
        ASSERT_NO_FATAL_FAILURE(Transfer(GetParam(), seed).Run());
    }
}

TEST_P(Conformance, TheSameSeedSendsTheSamePackets)
{
    for (uint64_t seed = 1; seed <= 5; seed++)
    {
        Transfer first(GetParam(), seed);
        Transfer second(GetParam(), seed);
        first.Run();
        second.Run();
        EXPECT_EQ(first.departures, second.departures) << "seed " << seed;
    }
}

TEST_P(Conformance, OnADeadPathItSlowsDownAndKeepsTrying)
{
    Bench bench(GetParam());
    bench->timeout_limit = UINT32_MAX;
    bench.Send();
    size_t resent = 0;
    for (int second = 1; second <= 600; second++)
    {
        const size_t sent = bench.At(1000.0 * second).size();
        resent += second > 300 ? sent : 0;
    }
    EXPECT_GE(resent, 3U);
    EXPECT_LE(resent, 150U);
}

std::vector<const wt_variant*>
AllVariants()
{
    std::vector<const wt_variant*> variants;
    for (const wt_variant* const* variant = wt_variants; *variant; variant++)
    {
        variants.push_back(*variant);
    }
    return variants;
}

INSTANTIATE_TEST_SUITE_P(Variant,
                         Conformance,
                         testing::ValuesIn(AllVariants()),
                         [](const auto& test) { return std::string(test.param->type_name); });

} // namespace
