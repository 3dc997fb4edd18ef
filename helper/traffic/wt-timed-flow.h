#ifndef WT_TIMED_FLOW_H
#define WT_TIMED_FLOW_H

#include "wt-transport-flow.h"

namespace ns3::wt
{

/**
 * Sends as fast as the protocol lets it, from `start` to `stop`. It writes only a little ahead,
 * where a stopped BulkSend would leave a full buffer to be sent.
 */
class TimedFlow : public TransportFlow
{
  public:
    TimedFlow(const TransportHelper& transport, const Path& path, Time start, Time stop);

  private:
    Ptr<Socket> Prepare(Ptr<Application> source) override;
    void Begin() override;
    void Write();

    Time m_stop;
    uint32_t m_segmentSize{0};
    uint64_t m_written{0};
};

} // namespace ns3::wt

#endif
