// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ATTRIBUTE_WATCH_H
#define HOPCAST_ATTRIBUTE_WATCH_H

#include "options.h"

#include "ns3/type-id.h"

#include <memory>

namespace ns3::hopcast::sim
{

/**
 * Finds the attributes of the command line that have no effect. Many objects are made late, or are
 * out of reach. So it gives each type concerned one more attribute, a marker, which ns-3 sets as it
 * constructs an object of that type or of a child.
 */
class AttributeWatch
{
  public:
    /** The full name of each, with the reason. */
    using Unused = std::map<std::string, std::string>;

    /** Before any object of the scenario is made. A process can have only one. */
    explicit AttributeWatch(const Options& options);

    /** After the set-up: those of which it is certain already. */
    Unused Foresee() const;
    /** After the run: all of them. */
    Unused Review() const;

    /** A marker is no parameter of its type. */
    static bool IsMarker(const TypeId::AttributeInformation& attribute);

  private:
    Unused Find(bool hasRun) const;
    /** Why a type has no effect; empty if it has, or may yet have. */
    std::string Judge(TypeId type, bool hasRun) const;
    bool CanComeLate(TypeId type) const;
    bool UsesTcp(bool hasRun) const;
    void Mark(TypeId type);

    const Options& m_options;
    std::map<std::string, Ptr<const AttributeValue>> m_given; //!< by their full names
    std::map<TypeId, std::shared_ptr<const bool>> m_wasMade;
};

} // namespace ns3::hopcast::sim

#endif
