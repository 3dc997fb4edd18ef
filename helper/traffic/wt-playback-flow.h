#ifndef WT_PLAYBACK_FLOW_H
#define WT_PLAYBACK_FLOW_H

#include "wt-transport-flow.h"

namespace ns3::wt
{

/**
 * TCP-Real's playback application: a stock OnOff writes at a constant rate, and once a second the
 * receiver tries to play a second's worth. Its buffer holds no more, so a surplus is not saved up.
 */
class PlaybackFlow : public TransportFlow
{
  public:
    PlaybackFlow(const TransportHelper& transport, const Path& path, Time start, DataRate rate);

    /** Of the seconds since its start, those that brought more than `share` of the rate. */
    std::optional<double> GetSuccessPercent(double share) const;
    void Reset() override;

  private:
    Ptr<Socket> Prepare(Ptr<Application> source) override;
    void Begin() override;
    void Play();

    DataRate m_rate;
    uint64_t m_playedBytes{0};
    std::vector<uint64_t> m_bytesInSecond;
};

} // namespace ns3::wt

#endif
