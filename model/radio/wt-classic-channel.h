#ifndef WT_CLASSIC_CHANNEL_H
#define WT_CLASSIC_CHANNEL_H

#include "ns3/mobility-model.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-tx-vector.h"
#include "ns3/wt-reception.h"
#include "ns3/yans-wifi-channel.h"

namespace ns3::wt
{

class ClassicPhy;

/**
 * Carries frames between ClassicPhy objects. A frame reaches all stations within the sensing range
 * in one event, after the same delay, and no others.
 */
class ClassicChannel : public YansWifiChannel
{
  public:
    /** Light crosses 300 m in it. Stations that begin in one slot do not hear each other first. */
    static constexpr wt_duration DELAY = 1000;

    struct Frame : SimpleRefCount<Frame>
    {
        struct Listener
        {
            ClassicPhy* phy;
            double gain;
        };

        Ptr<const WifiPsdu> psdu;
        WifiTxVector txVector;
        wt_duration duration{0};
        uint64_t id{0};
        std::vector<Listener> listeners; //!< Those that may decode it.
    };

    static TypeId GetTypeId();

    /** In metres. */
    void SetRanges(double range, double sensingRange);
    const wt_reception_rule& GetRule() const;
    /** Returns the station's number. The PHY's node needs a mobility model. */
    size_t Join(ClassicPhy* phy);
    void Transmit(size_t station, Ptr<Frame> frame);

  private:
    /** A station's motion, taken as straight since `m_surveyedAt`. */
    struct Station
    {
        Vector position;
        Vector velocity;
        ClassicPhy* phy;
        std::vector<uint32_t> nearby{}; //!< All that may be within the sensing range, in order.
        double nearbyUntil{-1};         //!< The `m_drift` up to which that holds.
    };

    void DoDispose() override;
    void NoteCourseChange(Ptr<const MobilityModel>);
    void Survey(wt_instant now);
    const std::vector<uint32_t>& FindNearby(size_t station);
    void Begin(size_t station, Ptr<Frame> frame);
    static void End(Ptr<Frame> frame);

    wt_reception_rule m_rule{};
    double m_sensingRange{0};
    std::vector<Station> m_stations;
    double m_drift{0};    //!< No station has moved further than this, over all surveys.
    double m_mayDrift{0}; //!< Nor will one, before the next.
    wt_instant m_surveyedAt{0};
    wt_instant m_surveyDueAt{0};
    uint64_t m_frames{0};
};

} // namespace ns3::wt

#endif
