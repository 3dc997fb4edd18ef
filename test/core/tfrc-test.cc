/* TFRC against RFC 5348, with values worked out from its formulas. */
#include "wt-tfrc-receiver.h"
#include "wt-tfrc-sender.h"

#include <array>
#include <cmath>
#include <gtest/gtest.h>
#include <optional>
#include <random>
#include <set>

namespace
{

constexpr wt_duration MS = WT_MILLISECOND;
constexpr uint32_t SIZE = 1000;

struct Sender : wt_tfrc_sender
{
    explicit Sender(bool damps = false)
        : wt_tfrc_sender()
    {
        wt_tfrc_sender_init(this, SIZE, damps, 0);
    }

    /** A packet leaves at `sentMs`, and is answered `rttMs` later. */
    void Exchange(int64_t sentMs, int rttMs, double received, double p, bool more = true)
    {
        const wt_tfrc_data data = wt_tfrc_sender_send(this, SIZE, more, sentMs * MS);
        const wt_tfrc_feedback feedback{data.sent_at, 0, received, p};
        wt_tfrc_sender_on_feedback(this, &feedback, (sentMs + rttMs) * MS);
    }

    void TimeOut(bool sendsFirst)
    {
        if (sendsFirst)
        {
            wt_tfrc_sender_send(this, SIZE, true, no_feedback_at - 1);
        }
        wt_tfrc_sender_on_timer(this, no_feedback_at);
    }
};

/** Packet n arrives at 10 n ms, and says that the RTT is 100 ms. */
struct Receiver : wt_tfrc_receiver
{
    explicit Receiver(uint32_t firstSequence = 0)
        : wt_tfrc_receiver(),
          first(firstSequence)
    {
        wt_tfrc_receiver_init(this, false);
    }

    void Arrive(uint32_t packet, wt_instant now)
    {
        Report(now - 1);
        const wt_tfrc_data data{first + packet, packet, 100'000};
        wt_tfrc_receiver_on_data(this, &data, SIZE, now);
        Report(now);
    }

    void Run(uint32_t from, uint32_t end, const std::set<uint32_t>& lost = {})
    {
        for (uint32_t packet = from; packet < end; packet++)
        {
            if (lost.count(packet) == 0)
            {
                Arrive(packet, MS * 10 * packet);
            }
        }
    }

    void Report(wt_instant until)
    {
        while (feedback_at <= until)
        {
            reports += wt_tfrc_receiver_feedback(this, feedback_at, &last) ? 1 : 0;
        }
    }

    uint32_t first;
    int reports{0};
    wt_tfrc_feedback last{};
};

TEST(TfrcEquation, GivesTcpsRateAndCanBeInverted)
{
    EXPECT_NEAR(wt_tfrc_packet_rate(0.01, 0.1), 112.332, 1e-3);
    EXPECT_NEAR(wt_tfrc_packet_rate(0.1, 0.2), 8.8505, 1e-4);
    EXPECT_NEAR(wt_tfrc_loss_rate_for(112.332, 0.1), 0.01, 2e-6);
    EXPECT_EQ(wt_tfrc_loss_rate_for(0, 0.1), 1);
}

TEST(TfrcWire, HeadersAreBigEndianWordsOfTheRightLength)
{
    std::array<uint8_t, 16> bytes{};
    const wt_tfrc_feedback sent{0x01020304, 5, 4000, 1};
    wt_tfrc_write_feedback(&sent, bytes.data());
    EXPECT_EQ(bytes, (decltype(bytes){1, 2, 3, 4, 0, 0, 0, 5, 0, 0, 3, 232, 255, 255, 255, 255}));
    wt_tfrc_feedback feedback{};
    EXPECT_FALSE(wt_tfrc_read_feedback(bytes.data(), 15, &feedback));
    ASSERT_TRUE(wt_tfrc_read_feedback(bytes.data(), 16, &feedback));
    EXPECT_EQ(std::tuple(feedback.echo, feedback.delay, feedback.receive_rate, feedback.loss_rate),
              std::tuple(0x01020304, 5, 4000, 1));

    wt_tfrc_data data{7, 8, 9};
    wt_tfrc_write_data(&data, bytes.data());
    data = {};
    EXPECT_FALSE(wt_tfrc_read_data(bytes.data(), 12, &data));
    ASSERT_TRUE(wt_tfrc_read_data(bytes.data(), 13, &data));
    EXPECT_EQ(std::tuple(data.sequence, data.sent_at, data.rtt), std::tuple(7, 8, 9));
}

TEST(TfrcSender, StartsAtAPacketASecondThenDoublesUpToTwiceWhatArrives)
{
    Sender tfrc;
    wt_tfrc_sender_send(&tfrc, SIZE, true, 0);
    EXPECT_EQ(wt_tfrc_sender_ready_at(&tfrc), WT_SECOND);
    EXPECT_EQ(tfrc.no_feedback_at, 2 * WT_SECOND);
    tfrc.Exchange(1000, 100, 0, 0);
    EXPECT_DOUBLE_EQ(tfrc.rate, 40'000); // four packets a round trip
    EXPECT_EQ(wt_tfrc_sender_ready_at(&tfrc), 1025 * MS);
    tfrc.Exchange(1050, 100, 50'000, 0); // too soon
    EXPECT_DOUBLE_EQ(tfrc.rate, 40'000);
    tfrc.Exchange(1150, 100, 50'000, 0);
    EXPECT_DOUBLE_EQ(tfrc.rate, 80'000);
    tfrc.Exchange(1250, 100, 60'000, 0);
    EXPECT_DOUBLE_EQ(tfrc.rate, 120'000);
}

TEST(TfrcSender, AfterALossItTakesTheEquationsRateOrTwiceWhatArrives)
{
    Sender tfrc;
    tfrc.Exchange(1000, 100, 0, 0);
    tfrc.Exchange(1100, 100, 100'000, 0.01);
    EXPECT_NEAR(tfrc.rate, 112'332, 1);
    tfrc.Exchange(1200, 100, 10'000, 0.01); // the better report is remembered for two RTTs
    EXPECT_NEAR(tfrc.rate, 112'332, 1);
    tfrc.Exchange(1400, 100, 10'000, 0.01);
    EXPECT_DOUBLE_EQ(tfrc.rate, 20'000);
}

TEST(TfrcSender, ALongerSampleMovesTheRttByATenthAndStretchesTheGap)
{
    Sender tfrc(true);
    tfrc.Exchange(1000, 100, 0, 0);
    tfrc.Exchange(1100, 400, 1e6, 0.01);
    EXPECT_EQ(tfrc.rtt, 130 * MS);
    // X = 86409, and X_inst = X (0.9 * 1 + 0.1 * 2) / 2
    EXPECT_NEAR(wt_seconds(wt_tfrc_sender_ready_at(&tfrc)), 1.1 + 1000 / 47525.2, 1e-6);
}

TEST(TfrcSender, WithLittleToSendItKeepsItsRateUntilALoss)
{
    Sender tfrc;
    tfrc.Exchange(1000, 100, 0, 0);
    tfrc.Exchange(1100, 100, 100'000, 0.01);
    tfrc.Exchange(1400, 100, 1000, 0.01, false);
    EXPECT_NEAR(tfrc.rate, 112'332, 1);
    tfrc.Exchange(1700, 100, 1000, 0.011, false);
    EXPECT_DOUBLE_EQ(tfrc.rate, 50'000);
}

TEST(TfrcSender, AReceiveRateOfZeroNeverShowsALackOfData) // Sec. 4.3
{
    Sender start;
    start.Exchange(10, 100, 0, 0, false);
    start.Exchange(90, 100, 10'000, 0.01); // X_recv_set still holds infinity
    EXPECT_NEAR(start.rate, 112'332, 1);

    Sender later;
    later.Exchange(1000, 100, 0, 0);
    later.Exchange(1100, 100, 100'000, 0.01);
    later.Exchange(1400, 100, 0, 0.01, false); // the better report is over two RTTs old
    EXPECT_DOUBLE_EQ(later.rate, SIZE / 64.0);
}

TEST(TfrcSender, FeedbackSetsTheTimerByTheRateBeforeIt) // Sec. 4.3: RTO = max(4 R, 2 s / X)
{
    Sender tfrc;
    tfrc.Exchange(1000, 100, 0, 0); // X goes from 1000 to 40000
    EXPECT_EQ(tfrc.no_feedback_at, 3100 * MS);
    tfrc.Exchange(1400, 100, 1000, 0.01); // and on to 2000
    EXPECT_EQ(tfrc.no_feedback_at, 1900 * MS);
    tfrc.TimeOut(true); // Sec. 4.4 takes the rate after it, which is 1000
    EXPECT_EQ(tfrc.no_feedback_at, 3900 * MS);
}

TEST(TfrcSender, SilenceHalvesTheRateDownToAPacketIn64Seconds)
{
    for (const double p : {0.0, 0.01})
    {
        Sender tfrc;
        tfrc.Exchange(1000, 100, 0, 0);
        tfrc.Exchange(1100, 100, 100'000, p);
        EXPECT_EQ(tfrc.no_feedback_at, 1600 * MS);
        const double before = tfrc.rate;
        tfrc.TimeOut(true);
        tfrc.TimeOut(true);
        EXPECT_DOUBLE_EQ(tfrc.rate, before / 4);
        for (int i = 0; i < 20; i++)
        {
            tfrc.TimeOut(true);
        }
        EXPECT_DOUBLE_EQ(tfrc.rate, SIZE / 64.0);
    }
}

TEST(TfrcSender, IdlingCostsNoMoreThanTheInitialRateAndStopsTheTimer)
{
    Sender tfrc;
    tfrc.Exchange(1000, 100, 0, 0);
    tfrc.Exchange(1100, 100, 100'000, 0);
    tfrc.TimeOut(false);
    tfrc.TimeOut(false);
    EXPECT_DOUBLE_EQ(tfrc.rate, 40'000);
    EXPECT_EQ(tfrc.no_feedback_at, WT_NEVER);
}

TEST(TfrcSender, TheClockOnTheWireWraps)
{
    Sender tfrc;
    tfrc.Exchange(4'294'900, 100, 0, 0); // 2^32 us falls within this round trip
    EXPECT_EQ(tfrc.rtt, 100 * MS);
}

TEST(TfrcIntervals, TheMeanIsWeightedAndTakesTheOpenIntervalOnlyIfThatHelps)
{
    wt_tfrc_intervals intervals{};
    EXPECT_EQ(wt_tfrc_intervals_loss_rate(&intervals, 5), 0);
    for (const double length : {999, 80, 70, 60, 50, 40, 30, 20, 10})
    {
        wt_tfrc_intervals_close(&intervals, length);
    }
    EXPECT_DOUBLE_EQ(wt_tfrc_intervals_loss_rate(&intervals, 1), 6 / 220.0);
    EXPECT_DOUBLE_EQ(wt_tfrc_intervals_loss_rate(&intervals, 200), 6 / 360.0);
}

TEST(TfrcIntervals, ALongIntervalDiscountsThoseBeforeIt)
{
    wt_tfrc_intervals intervals{};
    intervals.discounts = true;
    for (int i = 0; i < 8; i++)
    {
        wt_tfrc_intervals_close(&intervals, 10);
    }
    EXPECT_DOUBLE_EQ(wt_tfrc_intervals_loss_rate(&intervals, 20), 6 / 70.0);
    EXPECT_DOUBLE_EQ(wt_tfrc_intervals_loss_rate(&intervals, 40), 3.5 / 65);
    EXPECT_DOUBLE_EQ(wt_tfrc_intervals_loss_rate(&intervals, 1000), 2.25 / 1012.5);
    wt_tfrc_intervals_close(&intervals, 40);
    EXPECT_DOUBLE_EQ(wt_tfrc_intervals_loss_rate(&intervals, 1), 3.5 / 65);
}

TEST(TfrcReceiver, ReportsTheRateOnceARoundTripWhileDataComes)
{
    Receiver tfrc;
    tfrc.Run(0, 56);
    tfrc.Report(10 * WT_SECOND);
    EXPECT_EQ(tfrc.reports, 7);
    EXPECT_EQ(std::tuple(tfrc.last.echo, tfrc.last.delay), std::tuple(55, 50'000));
    EXPECT_DOUBLE_EQ(tfrc.last.receive_rate, 50'000);
    EXPECT_EQ(tfrc.feedback_at, WT_NEVER);
}

TEST(TfrcReceiver, TheFirstReportHasARateOfZero) // Sec. 6.3
{
    Receiver tfrc;
    tfrc.Run(0, 1);
    EXPECT_EQ(std::tuple(tfrc.reports, tfrc.last.receive_rate), std::tuple(1, 0));
    EXPECT_EQ(tfrc.feedback_at, 100 * MS);
}

TEST(TfrcReceiver, ThreeLaterPacketsShowALossWhichIsReportedAtOnce)
{
    Receiver tfrc(UINT32_MAX - 52); // the numbers wrap just after the hole
    tfrc.Run(0, 55, {52});
    const int reports = tfrc.reports;
    EXPECT_EQ(tfrc.intervals.count, 0U);
    tfrc.Run(55, 56);
    EXPECT_EQ(tfrc.reports, reports + 1);
    // The first interval is the one at which TCP sends what arrived: 100 packets a second.
    EXPECT_NEAR(wt_tfrc_packet_rate(tfrc.last.loss_rate, 0.1), 100, 0.1);
}

TEST(TfrcReceiver, MildReorderingAndDuplicatesAreNoLoss)
{
    Receiver tfrc;
    for (const uint32_t packet : {0, 2, 2, 3, 3, 1, 0, 4, 6, 5, 7, 8, 9})
    {
        tfrc.Arrive(packet, 0);
    }
    EXPECT_EQ(tfrc.intervals.count, 0U);
}

TEST(TfrcReceiver, LossesWithinARoundTripAreOneEvent)
{
    Receiver tfrc;
    tfrc.Run(0, 100, {50, 55, 60, 61});
    EXPECT_EQ(tfrc.intervals.count, 2U);
    EXPECT_EQ(tfrc.intervals.lengths[0], 11);
    tfrc.Run(135, 140); // a blackout: events at 100, 111, 122 and 133
    EXPECT_EQ(tfrc.intervals.count, 6U);
    EXPECT_EQ(tfrc.loss_event.sequence, 133);
}

TEST(TfrcReceiver, ASenderThatStartsAgainGetsAFreshHistory)
{
    Receiver tfrc;
    tfrc.Run(0, 500, {100});
    tfrc.first = 0U - 500;
    tfrc.Run(500, 520);
    EXPECT_EQ(tfrc.last.loss_rate, 0);
    tfrc.Run(521, 530);
    EXPECT_GT(tfrc.last.loss_rate, 0);
}

TEST(Tfrc, AnyHeaderLeavesBothEndsWithSaneValues)
{
    std::mt19937 random(1);
    const auto any = [&] { return static_cast<uint32_t>(random() >> (random() % 32)); };
    Sender sender(true);
    Receiver receiver;
    wt_instant now = 0;
    for (int step = 0; step < 20000; step++)
    {
        now += static_cast<wt_duration>(random() % (20 * MS));
        const uint32_t sentAt = wt_tfrc_sender_send(&sender, SIZE, step % 7 < 3, now).sent_at;
        const wt_tfrc_feedback feedback{sentAt - any(), any(), 4.0 * any(), any() / 4294967295.0};
        wt_tfrc_sender_on_feedback(&sender, &feedback, now);
        wt_tfrc_sender_on_timer(&sender, now);
        ASSERT_TRUE(std::isfinite(sender.rate) && sender.rate >= SIZE / 64.0) << step;
        ASSERT_GT(wt_tfrc_sender_ready_at(&sender), now);

        const wt_tfrc_data data{any(), any(), any()};
        wt_tfrc_receiver_on_data(&receiver, &data, SIZE, now);
        receiver.Report(now);
        ASSERT_TRUE(receiver.last.loss_rate >= 0 && receiver.last.loss_rate <= 1) << step;
        ASSERT_TRUE(std::isfinite(receiver.last.receive_rate)) << step;
    }
}

} // namespace
