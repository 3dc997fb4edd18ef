/* Explicit congestion notification (RFC 3168, 6.1). */
#include "path.h"

#include <gtest/gtest.h>

namespace
{

class Marked : public Bench
{
  public:
    explicit Marked(const char* name = "sack", double initialWindow = 10, bool agreed = true)
        : Bench(wt_variant_find(name), {}, Config(initialWindow, agreed))
    {
        Send();
        At(100);
    }

    /** Sends nothing. */
    void Echo(uint64_t next) const
    {
        wt_ack ack = MakeAck(next * MSS);
        ack.echoes_mark = true;
        wt_sender_on_ack(Get(), &ack);
    }

    /** For each packet that leaves now: - plain, e with ECT, C with ECT and CWR. */
    std::string Flags() const
    {
        std::string flags;
        for (wt_send_event event; wt_sender_next(Get(), now, &event);)
        {
            flags += event.window_reduced ? 'C' : event.ecn_capable ? 'e' : '-';
        }
        return flags;
    }

  private:
    static wt_sender_config Config(double initialWindow, bool agreed)
    {
        wt_sender_config config = Path::Config();
        config.initial_window = config.initial_ssthresh = initialWindow;
        config.ecn = agreed;
        return config;
    }
};

TEST(Ecn, AnEchoHalvesTheWindowOnceAndTheNextNewSegmentSaysSo)
{
    Marked bench("sack", 20);
    bench.Echo(0);
    EXPECT_EQ(std::tuple(bench->cwnd, bench->ssthresh, bench->phase),
              std::tuple(10, 10, WT_PHASE_OPEN));
    bench.Echo(13);
    EXPECT_EQ(bench.Flags(), "Cee");
    bench.Echo(20);
    EXPECT_EQ(bench.Flags(), "eeeeeee");
    EXPECT_EQ(bench->cwnd, 10) << "neither a second cut nor growth";
    bench.Echo(21); // the segment with CWR has arrived, so this is a new mark
    EXPECT_EQ(bench->cwnd, 4);
}

TEST(Ecn, WithoutAgreementAnEchoMeansNothing)
{
    Marked bench("sack", 10, false);
    bench.Echo(2);
    EXPECT_GT(bench->cwnd, 10);
    EXPECT_EQ(bench.Flags(), "--");
}

TEST(Ecn, AMarkAndALossInOneWindowCutItOnce)
{
    for (const char* name : {"sack", "cubic"})
    {
        Marked markFirst(name);
        markFirst.Echo(0);
        EXPECT_EQ(markFirst.Ack(0, {{1, 4}}), Numbers{0});
        EXPECT_EQ(markFirst->window_cuts, 1U) << name;

        Marked lossFirst(name);
        lossFirst.Ack(0, {{1, 4}});
        lossFirst.Echo(10);
        EXPECT_EQ(lossFirst->window_cuts, 1U) << name;
    }
}

TEST(Ecn, AResendIsNotCapableAndACutForALossIsAnnouncedToo)
{
    Marked bench;
    wt_ack ack = bench.MakeAck(0);
    ack.blocks[ack.block_count++] = {MSS, 8 * MSS};
    wt_sender_on_ack(bench.Get(), &ack);
    EXPECT_EQ(bench.Flags(), "-Ce");
}

TEST(Ecn, AtAWindowOfOneTheNextSegmentWaitsForATimeout)
{
    Marked bench("sack", 1);
    bench.Echo(1);
    EXPECT_EQ(bench.At(1099), Numbers{});
    EXPECT_EQ(wt_sender_deadline(bench.Get()), 1100 * WT_MILLISECOND);
    EXPECT_EQ(bench.At(1100), Numbers{1});
    EXPECT_EQ(std::tuple(bench->cwnd, bench->total_timeouts), std::tuple(1, 0U));
}

TEST(Ecn, AVariantThatTellsLossesApartStillHalvesForAMark)
{
    for (const auto& [name, window] :
         {std::pair("veno", 10), {"ul-tcp", 10}, {"tcp-ncl", 10}, {"cubic", 14}})
    {
        Marked bench(name, 20);
        bench->cwnd = 20;
        bench.Send();
        bench.Echo(0);
        EXPECT_EQ(bench->cwnd, window) << name;
    }
}

TEST(Ecn, TheReceiverEchoesUntilItHearsOfACut)
{
    wt_tcp_receiver receiver{};
    std::string echoes;
    for (const auto& [marked, reduced] :
         {std::pair(false, false), {true, false}, {false, false}, {true, true}, {false, true}})
    {
        wt_tcp_receiver_on_ecn(&receiver, marked, reduced);
        echoes += receiver.echoes_mark ? 'E' : '-';
    }
    EXPECT_EQ(echoes, "-EEE-");
}

} // namespace
