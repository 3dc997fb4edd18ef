#include "wt-delay-histogram.h"

#include "ns3/abort.h"

#include <algorithm>
#include <numeric>

namespace ns3::wt
{
namespace
{

constexpr unsigned FINE_BITS = 8;
constexpr uint64_t BINS_A_DOUBLING = 1U << FINE_BITS;

/** A bin is known by a value's leading bits, and by how many follow them. */
size_t
BinOf(uint64_t value)
{
    const unsigned dropped = 63 - __builtin_clzll(value | BINS_A_DOUBLING) - FINE_BITS;
    return dropped * BINS_A_DOUBLING + (value >> dropped);
}

int64_t
MiddleOf(size_t bin)
{
    const uint64_t dropped = std::max<uint64_t>(bin / BINS_A_DOUBLING, 1) - 1;
    const uint64_t width = uint64_t{1} << dropped;
    return static_cast<int64_t>((bin - dropped * BINS_A_DOUBLING) * width + width / 2);
}

} // namespace

uint64_t&
DelayHistogram::CountOf(size_t bin)
{
    m_firstBin = m_counts.empty() ? bin : m_firstBin;
    if (bin < m_firstBin)
    {
        m_counts.insert(m_counts.begin(), m_firstBin - bin, 0);
        m_firstBin = bin;
    }
    else if (bin - m_firstBin >= m_counts.size())
    {
        m_counts.resize(bin - m_firstBin + 1);
    }
    return m_counts[bin - m_firstBin];
}

void
DelayHistogram::Add(int64_t timeSteps)
{
    NS_ABORT_MSG_IF(timeSteps < 0, "A delay cannot be negative");
    CountOf(BinOf(timeSteps))++;
    m_least = std::min(m_least, timeSteps);
    m_greatest = std::max(m_greatest, timeSteps);
}

void
DelayHistogram::Add(const DelayHistogram& other)
{
    for (size_t i = 0; i < other.m_counts.size(); i++)
    {
        CountOf(other.m_firstBin + i) += other.m_counts[i];
    }
    m_least = std::min(m_least, other.m_least);
    m_greatest = std::max(m_greatest, other.m_greatest);
}

std::optional<Time>
DelayHistogram::GetPercentile(double percent) const
{
    NS_ABORT_MSG_UNLESS(percent >= 0 && percent <= 100, "A percentile lies from 0 to 100");
    const uint64_t total = std::accumulate(m_counts.begin(), m_counts.end(), uint64_t{0});
    uint64_t passed = 0;
    for (size_t i = 0; i < m_counts.size(); i++)
    {
        passed += m_counts[i];
        if (100 * static_cast<double>(passed) >= percent * static_cast<double>(total))
        {
            return Time(std::clamp(MiddleOf(m_firstBin + i), m_least, m_greatest));
        }
    }
    return std::nullopt;
}

} // namespace ns3::wt
