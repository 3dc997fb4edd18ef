#ifndef WT_DELAY_HISTOGRAM_H
#define WT_DELAY_HISTOGRAM_H

#include "ns3/nstime.h"

#include <optional>
#include <vector>

namespace ns3::wt
{

/**
 * Counts delays in 256 bins for each doubling, so that a percentile is within 0.2% of the true one.
 * It keeps 2 kB for each doubling from the least delay to the greatest, however many it counts.
 */
class DelayHistogram
{
  public:
    /** In the steps of ns-3's clock, from 0 up. */
    void Add(int64_t timeSteps);
    void Add(const DelayHistogram& other);
    /** The least delay that `percent` of all do not exceed. Nothing if none was counted. */
    std::optional<Time> GetPercentile(double percent) const;

  private:
    uint64_t& CountOf(size_t bin);

    std::vector<uint64_t> m_counts;
    size_t m_firstBin{0};
    int64_t m_least{INT64_MAX};
    int64_t m_greatest{0};
};

} // namespace ns3::wt

#endif
