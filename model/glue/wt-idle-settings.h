/* Warnings of settings that have no effect on the transports in use. */
#ifndef WT_IDLE_SETTINGS_H
#define WT_IDLE_SETTINGS_H

#include "wt-transport.h"

namespace ns3::wt
{

/** Of `ns3::TcpSocket::SegmentSize`: `ns3::TcpSocket`. */
std::string OwnerOf(const std::string& attribute);

/** Whether an attribute is TCP's, or a parameter of some transport. */
bool IsTransportAttribute(const std::string& attribute);

/** Warns "`name` has no effect `where`; `advice`". */
void WarnOfIdleSetting(const std::string& name,
                       const std::string& where,
                       const std::string& advice = "leave it out");

/**
 * Warns if one of the transports does not support the attribute, or none of them uses it. `given`
 * is all that the user has set. The warning calls it `name`. Returns whether any honours it.
 */
bool CheckUse(const std::string& attribute,
              const std::string& name,
              const std::vector<const Transport*>& transports,
              const Settings& given);

/** The `wanted` attributes whose defaults the user has set, if only to what they were. */
Settings GetConfiguredDefaults(bool (*wanted)(const std::string& attribute) = IsTransportAttribute);

/** When the simulation starts, those defaults are checked against all transports noted so. */
void NoteInUse(const Transport& transport);

/** A script has taken the name of the transport's socket factory, or has replaced TCP with it. */
void NoteAskedFor(const Transport& transport);

/**
 * While it lives, settings come from a command line, whose owner checks them. Warnings name them as
 * flags, and ns-3's defaults are not searched.
 */
class SettingsFromFlags
{
  public:
    SettingsFromFlags();
    ~SettingsFromFlags();
    SettingsFromFlags(const SettingsFromFlags&) = delete;
    SettingsFromFlags& operator=(const SettingsFromFlags&) = delete;
};

} // namespace ns3::wt

#endif
