#include "wt-trace-file.h"

#include "wt-table-lines.h"

#include "ns3/wt-text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>

namespace ns3::wt
{
namespace
{

constexpr double MAX_TIME = 4e9; // of ms, or of seconds, which may count from 1970
constexpr double MAX_SPAN_S = 1e8;
constexpr double MAX_MBPS = 1e5;
constexpr size_t MAX_QUOTED = 40;
constexpr size_t LONGEST_LIKELY_RAMP = 200;
constexpr const char* KINDS = "A Mahimahi trace has one whole number of milliseconds a line, and "
                              "any other has seconds and Mb/s";

std::optional<double>
ToNumber(std::string_view cell)
{
    cell.remove_prefix(cell.front() == '+' ? 1 : 0);
    double value = 0;
    const char* const end = cell.data() + cell.size();
    const auto [rest, error] = std::from_chars(cell.data(), end, value);
    return error == std::errc() && rest == end && std::isfinite(value) ? std::optional(value)
                                                                       : std::nullopt;
}

std::string
Quote(std::string_view text)
{
    std::string shown(text.substr(0, MAX_QUOTED));
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
    return "'" + shown + "'";
}

/** Its runs of letters. */
std::vector<std::string>
WordsOf(std::string_view text)
{
    std::vector<std::string> words{""};
    for (const unsigned char c : text)
    {
        if (std::isalpha(c) != 0)
        {
            words.back() += static_cast<char>(c);
        }
        else if (!words.back().empty())
        {
            words.emplace_back();
        }
    }
    return words;
}

/** Whether a heading says that its columns are something else than seconds, then Mb/s. */
bool
NamesOtherColumns(std::string_view heading)
{
    static const std::set<std::string> units{
        "ms",   "msec",  "millis", "millisecond", "milliseconds", "us",  "usec",    "microseconds",
        "ns",   "min",   "minute", "minutes",     "hours",        "bps", "bit",     "bits",
        "b",    "kb",    "kbps",   "kbit",        "kbits",        "gb",  "gbps",    "gbit",
        "byte", "bytes", "kbytes", "mbytes",      "mib",          "kib", "packets", "pps"};
    static const std::set<std::string> rates{
        "mbps", "mb", "mbit", "rate", "bandwidth", "throughput", "capacity"};
    const std::vector<std::string> words = WordsOf(heading);
    const bool capitals = std::none_of(
        heading.begin(), heading.end(), [](unsigned char c) { return std::islower(c) != 0; });
    return rates.count(Lowercase(words.front())) > 0 ||
           std::any_of(words.begin(), words.end(), [capitals](const std::string& word) {
               return (!capitals && (word == "MB" || word == "MBps")) ||
                      units.count(Lowercase(word)) > 0;
           });
}

} // namespace

class RateTrace::Reader
{
  public:
    Reader(std::istream& text, std::string name, RateTrace& trace)
        : m_lines(text),
          m_name(std::move(name)),
          m_trace(trace)
    {
    }

    void Read()
    {
        if (!Next())
        {
            Fail(std::string("the file is empty. ") + KINDS);
        }
        SkipHeading();
        const size_t columns = m_lines.GetCells().size();
        if (columns > 2)
        {
            Fail("the line has " + std::to_string(columns) + " cells. " + KINDS);
        }
        // Growing by halves would need far more memory at its peak.
        m_trace.m_chancesMs.reserve(columns == 1 ? m_lines.GetMostLines() : 0);
        m_trace.m_starts.reserve(columns == 2 ? m_lines.GetMostLines() : 0);
        m_trace.m_mbps.reserve(m_trace.m_starts.capacity());
        do
        {
            if (m_lines.GetCells().size() != columns)
            {
                Fail(Quote(m_lines.GetText()) + " is not " +
                     (columns == 1 ? "one number" : "two numbers") + ", as the lines above are. " +
                     KINDS);
            }
            columns == 1 ? AddChance() : AddStep();
            m_lastLine = m_lines.GetNumber();
        } while (Next());
        columns == 1 ? FinishChances() : FinishSteps();
    }

  private:
    bool Next()
    {
        const bool more = m_lines.Next();
        if (m_lines.IsTooLong())
        {
            Fail(std::string("the line is too long. ") + KINDS);
        }
        return more;
    }

    /** Only two columns may have one, since Mahimahi takes none. */
    void SkipHeading()
    {
        const std::vector<std::string_view>& cells = m_lines.GetCells();
        if (cells.size() < 2 || std::any_of(cells.begin(), cells.end(), ToNumber))
        {
            return;
        }
        const std::string heading(m_lines.GetText());
        const size_t line = m_lines.GetNumber();
        if (!Next())
        {
            Fail(Quote(heading) + " is not numbers, and none follow. " + KINDS, line);
        }
        if (cells.size() != 2)
        {
            Fail(Quote(m_lines.GetText()) +
                 " is not seconds and Mb/s, which must follow a heading such as " + Quote(heading));
        }
        if (NamesOtherColumns(heading))
        {
            Fail("the columns must be seconds and then Mb/s, but the heading is " + Quote(heading),
                 line);
        }
    }

    double Number(size_t column, double max, const char* unit) const
    {
        const std::string_view cell = m_lines.GetCells()[column];
        const std::optional<double> number = ToNumber(cell);
        if (!number || *number < 0 || *number > max)
        {
            Fail(Quote(cell) + " is not a number of " + unit + " from 0 to " + FormatNumber(max));
        }
        return *number;
    }

    void AddChance()
    {
        const double ms = Number(0, MAX_TIME, "milliseconds");
        if (ms != std::floor(ms))
        {
            Fail(Quote(m_lines.GetCells()[0]) + " is not a whole number. " + KINDS);
        }
        if (ms < m_lastTime)
        {
            Fail("the time falls from " + FormatNumber(m_lastTime) + " to " + FormatNumber(ms) +
                 " ms. If these are rates, put its second before each");
        }
        m_lastTime = ms;
        m_trace.m_chancesMs.push_back(static_cast<uint32_t>(ms));
    }

    void AddStep()
    {
        const double seconds = Number(0, MAX_TIME, "seconds");
        const double mbps = Number(1, MAX_MBPS, "Mb/s");
        std::vector<wt_instant>& starts = m_trace.m_starts;
        m_firstTime = starts.empty() ? seconds : m_firstTime;
        if (seconds - m_firstTime > MAX_SPAN_S)
        {
            Fail("the trace lasts more than " + FormatNumber(MAX_SPAN_S) + " s");
        }
        const wt_instant start = std::llround((seconds - m_firstTime) * 1e9);
        if (!starts.empty() && start <= starts.back())
        {
            Fail("the time " + std::string(seconds < m_lastTime ? "falls" : "does not rise") +
                 " from " + FormatNumber(m_lastTime) + " to " + FormatNumber(seconds) +
                 " s. The columns are seconds and then Mb/s");
        }
        m_lastTime = seconds;
        starts.push_back(start);
        m_trace.m_mbps.push_back(static_cast<float>(mbps));
    }

    void FinishChances()
    {
        const std::vector<uint32_t>& chances = m_trace.m_chancesMs;
        if (chances.back() == 0)
        {
            Fail("a Mahimahi trace repeats from its last time, so that must be above 0",
                 m_lastLine);
        }
        m_trace.m_rule = {chances.size(), chances.data(), nullptr, nullptr, 0, 0};
        wt_rate_trace_complete(&m_trace.m_rule);
        if (chances.front() == chances.back() && chances.front() > 1)
        {
            const std::string number = std::to_string(chances.front());
            m_trace.m_doubt = m_name + " is read as a Mahimahi trace of " +
                              FormatRate(m_trace.GetMeanRate()) + "; if you mean " + number +
                              " Mb/s, write '0 " + number + "'";
        }
    }

    void FinishSteps()
    {
        const std::vector<float>& mbps = m_trace.m_mbps;
        m_trace.m_rule = {mbps.size(), nullptr, m_trace.m_starts.data(), mbps.data(), 0, 0};
        wt_rate_trace_complete(&m_trace.m_rule);
        if (m_trace.m_rule.period_bits == 0)
        {
            Fail("the file ends, and every rate is 0", m_lastLine);
        }
        if (mbps.size() > LONGEST_LIKELY_RAMP && mbps.front() < mbps.back() &&
            std::is_sorted(mbps.begin(), mbps.end()) &&
            std::all_of(mbps.begin(), mbps.end(), [](float one) { return one == std::floor(one); }))
        {
            m_trace.m_doubt = m_name + " is read as seconds and Mb/s, but its rates never fall; if "
                                       "it is a Mahimahi trace with numbered lines, remove the "
                                       "first column";
        }
    }

    [[noreturn]] void Fail(const std::string& problem, std::optional<size_t> line = {}) const
    {
        throw BadRateTrace(m_name + ":" + std::to_string(line.value_or(m_lines.GetNumber())) +
                           ": " + problem + ".");
    }

    TableLines m_lines;
    std::string m_name;
    RateTrace& m_trace;
    size_t m_lastLine{0};
    double m_firstTime{0};
    double m_lastTime{0};
};

RateTrace::RateTrace(std::istream& text, const std::string& name)
{
    Reader(text, name, *this).Read();
}

bool
RateTrace::IsMahimahi() const
{
    return !m_chancesMs.empty();
}

Time
RateTrace::GetPeriod() const
{
    return NanoSeconds(m_rule.period);
}

DataRate
RateTrace::GetMeanRate() const
{
    const double mean = std::round(m_rule.period_bits / wt_seconds(m_rule.period));
    return {static_cast<uint64_t>(std::max(mean, 1.0))};
}

double
RateTrace::GetBits(Time from, Time to) const
{
    NS_ABORT_MSG_IF(from.IsStrictlyNegative() || to < from,
                    "A span runs forwards, from 0 or later");
    return wt_rate_trace_bits(&m_rule, from.GetNanoSeconds(), to.GetNanoSeconds());
}

const std::string&
RateTrace::GetDoubt() const
{
    return m_doubt;
}

const wt_rate_trace&
RateTrace::GetRule() const
{
    return m_rule;
}

std::shared_ptr<const RateTrace>
ReadRateTrace(const std::string& path)
{
    std::error_code error;
    std::ifstream file;
    if (std::filesystem::is_regular_file(path, error))
    {
        file.open(path, std::ios::binary);
    }
    if (!file.is_open())
    {
        throw BadRateTrace(path + ": not a file that can be read.");
    }
    return std::make_shared<const RateTrace>(file, path);
}

} // namespace ns3::wt
