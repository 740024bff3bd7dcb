// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CORE_RUNNER_H
#define HOPCAST_CORE_RUNNER_H

#include "ns3/hopcast-core.h"
#include "ns3/random-variable-stream.h"

#include <vector>

namespace ns3::hopcast
{

/** As hc_host's random. */
inline uint32_t
DrawBits(UniformRandomVariable& random)
{
    return static_cast<uint32_t>(random.GetValue(0, UINT32_MAX + 1.0));
}

/** Runs a MAC of the C core on ns-3's clock and random numbers. */
class CoreRunner
{
  public:
    CoreRunner(const CoreRunner&) = delete;
    CoreRunner& operator=(const CoreRunner&) = delete;

    /** Forgets all state, and drops what it holds. A subclass's destructor must call it. */
    void Stop();

    bool IsRunning() const
    {
        return m_core != nullptr;
    }

    /** Whether this is within a call into the core, as a trace's sink can be. Then do not stop it.
     */
    bool IsBusy() const
    {
        return m_depth > 0;
    }

    /** @return the number of streams taken */
    int64_t AssignStreams(int64_t stream);

    /** As hc_node_standing, and with no role while the node is stopped. */
    hc_standing GetStanding(hc_addr node) const;
    /** As hc_node_pin. It outlasts a stop. */
    void Pin(bool isPinned);

  protected:
    explicit CoreRunner(Ptr<UniformRandomVariable> random);
    virtual ~CoreRunner() = default;

    /** The host functions that every node needs. The context of all is the CoreRunner. */
    static hc_host MakeHost();
    static hc_time GetNow();
    /** Uniform in [0, 1). */
    double Draw() const;

    /** The host must outlive the node. */
    void Launch(const hc_protocol* protocol,
                const std::vector<double>& params,
                hc_addr address,
                const hc_host& host);

    /** Gives the core an event at the present time, and settles. */
    template <typename Function, typename... Arguments>
    auto Call(Function function, Arguments... arguments)
    {
        return CallAt(GetNow(), function, arguments...);
    }

    /** The same, for a caller that has the time at hand. */
    template <typename Function, typename... Arguments>
    auto CallAt(hc_time now, Function function, Arguments... arguments)
    {
        Visit visit(*this);
        return function(m_core, now, arguments...);
    }

    /** Follows every call into the core. */
    virtual void Settle() = 0;
    virtual void Report(hc_event event, hc_addr subject) = 0;

    hc_node* m_core{nullptr};

  private:
    struct Visit
    {
        explicit Visit(CoreRunner& visited)
            : runner(visited)
        {
            runner.m_depth++;
        }

        Visit(const Visit&) = delete;
        Visit& operator=(const Visit&) = delete;

        ~Visit()
        {
            runner.m_depth--;
            runner.Settle();
        }

        CoreRunner& runner;
    };

    unsigned m_depth{0};
    Ptr<UniformRandomVariable> m_random;
    bool m_isPinned{false};
};

} // namespace ns3::hopcast

#endif
