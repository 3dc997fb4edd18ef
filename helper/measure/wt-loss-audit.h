#ifndef WT_LOSS_AUDIT_H
#define WT_LOSS_AUDIT_H

#include "wt-metrics.h"

namespace ns3::wt
{

/**
 * Checks a variant's verdict on each loss against why the simulator dropped the segment.
 *
 * The variant counts its verdicts in the trace sources `CongestionLosses` and `WirelessLosses`.
 * Each is taken to be on the oldest unacknowledged segment. Keep the audit while the simulation
 * runs.
 */
class LossAudit : public SimpleRefCount<LossAudit>
{
  public:
    struct Counts
    {
        uint64_t queueAsCongestion{0};
        uint64_t queueAsWireless{0};
        uint64_t wirelessAsCongestion{0}; //!< Dropped anywhere but at a queue, as the next.
        uint64_t wirelessAsWireless{0};
        uint64_t notDropped{0}; //!< The segment was late, or its ACKs were lost.
    };

    /** Whether the protocol gives verdicts. */
    static bool Applies(const std::string& protocol);

    /** Call before the flow starts. `drops` must cover the flow's path. */
    LossAudit(Ptr<TransportFlow> flow, DropCounter& drops);
    const Counts& Get() const;
    /** Forgets the verdicts so far, as at the end of a warm-up. */
    void Reset();

  private:
    struct Drop
    {
        Time at;
        bool atQueue;
    };

    void Judge(bool congestion);

    Ptr<TransportFlow> m_flow;
    SequenceNumber32 m_oldest;
    std::multimap<SequenceNumber32, Drop> m_drops;
    Counts m_counts;
};

} // namespace ns3::wt

#endif
