#include "wt-text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::wt
{
namespace
{

constexpr double MAX_BITS_PER_SECOND = 1e15;
constexpr double MAX_SECONDS = 1e9;

std::string
Trim(const std::string& text)
{
    const size_t first = text.find_first_not_of(" \t\r\n");
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

/** The number at the start of `text`, times the factor of the unit that follows it. */
std::optional<double>
ParseQuantity(const std::string& text, const std::map<std::string, double>& units)
{
    const std::string trimmed = Trim(text);
    const char* end = trimmed.data() + trimmed.size();
    double value = 0;
    const auto [rest, error] = std::from_chars(trimmed.data(), end, value);
    const auto unit = units.find(Lowercase(Trim(std::string(rest, end))));
    if (error != std::errc() || !std::isfinite(value) || unit == units.end())
    {
        return std::nullopt;
    }
    return value * unit->second + 0.0; // adding 0 turns -0 into 0
}

size_t
EditDistance(const std::string& a, const std::string& b)
{
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a)
    {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j < row.size(); j++)
        {
            const size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::optional<double>
ParseNumber(const std::string& text)
{
    return ParseQuantity(text, {{"", 1}});
}

std::optional<DataRate>
ParseRate(const std::string& text)
{
    // To ns-3 a capital B means bytes; reading it as bits would be wrong eightfold.
    const bool bytes = text.find('B') != std::string::npos;
    const auto rate = ParseQuantity(text,
                                    {{"bps", 1},
                                     {"b/s", 1},
                                     {"kbps", 1e3},
                                     {"kb/s", 1e3},
                                     {"mbps", 1e6},
                                     {"mb/s", 1e6},
                                     {"gbps", 1e9},
                                     {"gb/s", 1e9}});
    if (bytes || !rate || *rate < 0 || *rate > MAX_BITS_PER_SECOND)
    {
        return std::nullopt;
    }
    return DataRate(static_cast<uint64_t>(std::llround(*rate)));
}

std::optional<Time>
ParseTime(const std::string& text, bool bareSeconds)
{
    std::map<std::string, double> units{
        {"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}, {"min", 60}};
    if (bareSeconds || ParseNumber(text) == 0)
    {
        units[""] = 1;
    }
    const auto seconds = ParseQuantity(text, units);
    if (!seconds || *seconds < 0 || *seconds > MAX_SECONDS)
    {
        return std::nullopt;
    }
    return NanoSeconds(std::llround(*seconds * 1e9));
}

std::string
FormatNumber(double value, int digits)
{
    std::array<char, 32> buffer{};
    const auto result =
        std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::general, digits);
    return {buffer.begin(), result.ptr};
}

std::string
FormatRate(DataRate rate)
{
    const auto bits = static_cast<double>(rate.GetBitRate());
    return bits >= 1e6 ? FormatNumber(bits / 1e6) + "Mbps" : FormatNumber(bits / 1e3) + "kbps";
}

std::string
FormatTime(Time time)
{
    const auto nanoseconds = static_cast<double>(time.GetNanoSeconds());
    return nanoseconds >= 1e9 ? FormatNumber(nanoseconds / 1e9) + "s"
                              : FormatNumber(nanoseconds / 1e6) + "ms";
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::vector<std::string> pieces;
    for (size_t start = 0; start <= text.size();)
    {
        const size_t end = std::min(text.find(separator, start), text.size());
        pieces.push_back(Trim(text.substr(start, end - start)));
        start = end + 1;
    }
    return pieces;
}

std::string
Join(const std::vector<std::string>& words, const std::string& separator)
{
    std::string text;
    for (size_t i = 0; i < words.size(); i++)
    {
        text += (i == 0 ? "" : separator) + words[i];
    }
    return text;
}

std::string
Lowercase(std::string text)
{
    for (char& letter : text)
    {
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    return text;
}

std::string
Suggest(const std::string& word, const std::vector<std::string>& names)
{
    std::string suggestion;
    size_t best = std::min<size_t>(3, word.size() / 2 + 1);
    for (const std::string& name : names)
    {
        const size_t distance = EditDistance(Lowercase(word), Lowercase(name));
        if (distance < best)
        {
            best = distance;
            suggestion = " Did you mean " + name + "?";
        }
    }
    return suggestion;
}

} // namespace ns3::wt
