// SPDX-License-Identifier: GPL-2.0-only
/* Telling the user that a simulation is not what it seems. Simulator::Destroy forgets it all. */
#ifndef HOPCAST_WARNINGS_H
#define HOPCAST_WARNINGS_H

#include <functional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

/** Prints the text on standard error, unless it has been printed, and keeps it for the results. */
void Warn(const std::string& text);

/** Prints the text, unless one on this topic has been printed. It is not kept. */
void TellOnce(const std::string& topic, const std::string& text);

/** Has a check made once the simulation has stopped, and warns of what it returns. */
void CheckAfterRun(std::function<std::vector<std::string>()> check);

/** All that Warn has been given, in order. */
std::vector<std::string> GetWarnings();

} // namespace ns3::hopcast

#endif
