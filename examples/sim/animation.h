// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_ANIMATION_H
#define HOPCAST_SIM_ANIMATION_H

#include <memory>
#include <optional>
#include <string>

/**
 * Has a file written for NetAnim, for as long as `writer` lives. `onWrite` hears all of its text
 * between the opening, which this call writes, and the closing tag.
 */
extern "C" void HopcastAnimate(const std::string& file,
                               void (*onWrite)(const char*),
                               std::shared_ptr<void>& writer);

namespace ns3::hopcast::sim
{

/** The file of --anim. ns-3 writes it, and ignores errors. These throw std::invalid_argument. */
class Animation
{
  public:
    /** Whether this build can animate. */
    static void CheckAvailable();

    explicit Animation(std::string path);

    /** Closes the file, and checks that it is whole. */
    void Complete();

  private:
    /** None for a pipe or a device. */
    std::optional<uintmax_t> GetSize() const;
    [[noreturn]] void Fail(int error) const;

    std::string m_path;
    std::shared_ptr<void> m_writer;
    uintmax_t m_openingSize{0};
};

} // namespace ns3::hopcast::sim

#endif
