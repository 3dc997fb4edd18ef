/* The classic radio's rule, as tables of frames. Times are microseconds. */
#include "wt-reception.h"

#include <cmath>
#include <gtest/gtest.h>
#include <vector>

namespace
{

constexpr wt_duration US = 1000;

double
GainAt(double metres)
{
    return wt_path_gain(metres * metres);
}

struct Frame
{
    wt_instant start;
    wt_instant end;
    double metres; //!< 0 for one that the station sends.
};

struct Case
{
    const char* name;
    std::vector<Frame> frames;
    uint64_t decoded; //!< Counted from 1; 0 for none.
    wt_instant busyUntil;
};

TEST(Reception, PowerFallsWithTheSquareAndThenTheFourthPower)
{
    EXPECT_NEAR(GainAt(20) / GainAt(40), 4, 1e-9);
    EXPECT_NEAR(GainAt(100) / GainAt(200), 16, 1e-9);
    EXPECT_NEAR(0.28183815 * GainAt(250), 3.652e-10, 1e-13); // ns-2's two thresholds, in watts
    EXPECT_NEAR(0.28183815 * GainAt(550), 1.559e-11, 1e-14);
    EXPECT_LT(GainAt(0), 1);
}

TEST(Reception, FollowsTheTable)
{
    // From 200 m, the capture ratio of 10 is reached at 355.7 m.
    const std::vector<Case> cases{
        {"in range", {{0, 1000, 249}}, 1, 1000},
        {"only sensed", {{0, 1000, 251}}, 0, 1364},
        {"one after another", {{0, 1000, 400}, {1000, 2000, 200}}, 2, 2000},
        {"capture", {{0, 1000, 200}, {100, 300, 356}}, 1, 1000},
        {"a captured frame outlasts", {{0, 1000, 200}, {100, 2000, 356}}, 1, 2364},
        {"collision", {{0, 1000, 200}, {100, 300, 355}}, 0, 1364},
        {"a stronger frame does not take over", {{0, 1000, 500}, {100, 300, 10}}, 0, 1364},
        {"the longer holds the lock", {{0, 500, 200}, {100, 900, 200}, {600, 2000, 10}}, 0, 2364},
        {"powers do not add", {{0, 1000, 200}, {1, 9, 360}, {2, 9, 360}, {3, 9, 360}}, 1, 1000},
        {"deaf while sending", {{0, 500, 0}, {100, 1000, 10}}, 0, 1364},
        {"unnoticed while sending", {{0, 500, 0}, {100, 400, 10}}, 0, 500},
        {"sending spoils a frame", {{0, 1000, 10}, {100, 400, 0}}, 0, 1364},
    };
    const wt_reception_rule rule{GainAt(250), 10, 364 * US};
    for (const Case& row : cases)
    {
        wt_receiver receiver{};
        uint64_t id = 0;
        for (const Frame& frame : row.frames)
        {
            const wt_signal signal{++id, frame.start * US, frame.end * US, GainAt(frame.metres)};
            if (frame.metres == 0)
            {
                wt_receiver_send(&receiver, &rule, signal.start, signal.end);
                continue;
            }
            wt_receiver_sense(&receiver, &rule, &signal);
        }
        for (uint64_t frame = 1; frame <= id; frame++)
        {
            EXPECT_EQ(wt_receiver_decoded(&receiver, frame), frame == row.decoded) << row.name;
        }
        EXPECT_EQ(wt_receiver_busy_until(&receiver), row.busyUntil * US) << row.name;
    }
}

} // namespace
