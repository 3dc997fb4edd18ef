/* What the readers must do with any bytes. libFuzzer's targets and a seeded test both ask this. */
#ifndef WT_TEST_READER_PROPERTIES_H
#define WT_TEST_READER_PROPERTIES_H

#include "ns3/wt-movement-file.h"
#include "ns3/wt-trace-file.h"

#include <algorithm>
#include <cmath>
#include <sstream>

enum class Reading
{
    ACCEPTED,
    REFUSED,
    WRONG
};

/** A refusal names the file, and a line that it has. */
inline Reading
JudgeRefusal(const std::string& message, const std::string& bytes)
{
    const auto ends =
        std::count_if(bytes.begin(), bytes.end(), [](char c) { return c == '\n' || c == '\r'; });
    const long line = message.rfind("f:", 0) == 0 ? std::strtol(&message[2], nullptr, 10) : 0;
    return line >= 1 && line <= ends + 1 ? Reading::REFUSED : Reading::WRONG;
}

/** Packets leave in order, and never sooner than the trace's capacity allows. */
inline bool
ReplaysSoundly(const wt_rate_trace& trace)
{
    constexpr wt_instant LONGEST_RUN = 1'000'000 * WT_SECOND;
    wt_rate_replay replay{&trace, 0, 0};
    wt_instant now = 0;
    for (const uint32_t bytes : {40, 1500, 1500, 65535, 1, 1501, 40})
    {
        const wt_instant left = wt_rate_replay_send(&replay, now, bytes);
        if (left < now)
        {
            return false;
        }
        if (left > LONGEST_RUN)
        {
            break;
        }
        if (wt_rate_trace_bits(&trace, now, left + 1) < 8 * 0.999 * bytes)
        {
            return false;
        }
        now = left + (bytes == 1500 ? 0 : trace.period / 3 % WT_SECOND);
    }
    return true;
}

inline Reading
JudgeTrace(const std::string& bytes)
{
    try
    {
        std::istringstream text(bytes);
        const ns3::wt::RateTrace trace(text, "f");
        const wt_rate_trace& rule = trace.GetRule();
        const bool sound = rule.period > 0 && rule.period_bits > 0 &&
                           std::isfinite(rule.period_bits) && ReplaysSoundly(rule);
        return sound ? Reading::ACCEPTED : Reading::WRONG;
    }
    catch (const ns3::wt::BadRateTrace& error)
    {
        return JudgeRefusal(error.what(), bytes);
    }
}

/** What is accepted moves only nodes that exist, at times and speeds that can be. */
inline Reading
JudgeMovement(const std::string& bytes)
{
    try
    {
        std::istringstream text(bytes);
        const ns3::wt::Movement movement = ns3::wt::ReadMovement(text, "f");
        const size_t nodes = movement.starts.size();
        bool sound = nodes >= 2;
        for (const auto& [at, node, to, speed] : movement.legs)
        {
            sound = sound && node < nodes && at.IsPositive() && speed >= 0 &&
                    std::isfinite(to.x + to.y + speed);
        }
        for (const auto& [at, node, axis, value] : movement.jumps)
        {
            sound = sound && node < nodes && at.IsStrictlyPositive() && std::isfinite(value);
        }
        return sound ? Reading::ACCEPTED : Reading::WRONG;
    }
    catch (const ns3::wt::BadMovementFile& error)
    {
        return JudgeRefusal(error.what(), bytes);
    }
}

#endif
