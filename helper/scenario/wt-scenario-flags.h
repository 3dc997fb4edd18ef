/* The table of wt-sim's flags. */
#ifndef WT_SCENARIO_FLAGS_H
#define WT_SCENARIO_FLAGS_H

#include "wt-scenario.h"

#include "ns3/wt-transport.h"

#include <functional>

namespace ns3::wt
{

struct FlagValue
{
    std::string accepts; //!< Ends the sentence "It takes ...".
    std::function<bool(const std::string& text, Scenario& scenario)> read;
    std::function<Json(const Scenario& scenario)> write;
    /** The names that a misspelt value may have meant. */
    std::vector<std::string> names{};
    bool isSwitch{false}; //!< The flag alone means `true`.
};

struct Flag
{
    std::string name;
    std::string help;
    FlagValue value;
    /** Where the flag has an effect only beside others: the test, and how to say it. */
    bool (*matters)(const Scenario& scenario){nullptr};
    std::string needs{};

    Part part{Part::ANY};            //!< Only topologies that have it accept the flag.
    std::optional<Role> role{};      //!< Each transport's attribute for this follows from the flag.
    std::vector<std::string> sets{}; //!< So do these attributes, which are therefore refused.
    /** Once all flags are read: derives what was not given. May throw BadInput. */
    void (*complete)(Scenario& scenario){nullptr};
    /** Then: what is wrong with the value beside the others, after "--name "; empty if nothing. */
    std::string (*check)(const Scenario& scenario){nullptr};
    /** Where a release accepted the flag though it has no effect: the test, where, and what to do.
     */
    struct Idle
    {
        bool (*holds)(const Scenario& scenario);
        std::string where;
        std::string advice;
    };
    std::vector<Idle> idle{};
};

const std::vector<Flag>& GetFlags();
const Flag& GetFlag(const std::string& name);

/** Sets the flag from its text. Throws BadInput. */
void ReadFlag(const Flag& flag, const std::string& text, Scenario& scenario);

/** Runs each flag's `check`. Throws BadInput. */
void CheckFlags(const Scenario& scenario);

/** Why the flag has no effect on the scenario; empty if it has one. */
std::string WhyIgnored(const Flag& flag, const Scenario& scenario);

} // namespace ns3::wt

#endif
