// SPDX-License-Identifier: GPL-2.0-only
/* The core's protocols as ns-3 types, and their parameters as attributes. */
#ifndef HOPCAST_ATTRIBUTES_H
#define HOPCAST_ATTRIBUTES_H

#include "ns3/hopcast-core.h"
#include "ns3/type-id.h"

#include <optional>
#include <vector>

struct hc_registry;

namespace ns3::hopcast
{

/** An object whose attributes are the parameters of a protocol or MAC of the core. */
class Parameterised
{
  public:
    virtual ~Parameterised() = default;

    /** By its index in the core's table. Aborts once the simulation has started. */
    void SetParameter(size_t index, double value);
    double GetParameter(size_t index) const;

  protected:
    void FixParameters();
    bool AreParametersFixed() const;
    const std::vector<double>& GetParameters() const;

  private:
    std::vector<double> m_parameters;
    bool m_areFixed{false};
};

/** Gives the type of a Parameterised object an attribute for each parameter. */
TypeId AddParameters(TypeId type, const hc_protocol* protocol);

/** The type of a protocol of the core, such as ns3::hopcast::Nvsp. */
TypeId GetProtocolTypeId(const hc_protocol* protocol);
std::string GetTypeName(const hc_protocol* protocol);

/** This process's list of the core's protocols: the built-in ones, and then those of plug-ins. */
hc_registry* GetRegistry();
std::vector<const hc_protocol*> GetCoreProtocols();

/** The protocol of such a type or name, or null. */
const hc_protocol* FindProtocol(TypeId type);
const hc_protocol* FindProtocol(const std::string& name);

/** A parameter's value as the attribute value that suits its type. */
Ptr<AttributeValue> ToAttribute(const hc_param& param, double value);

/** The words that a parameter of type HC_PARAM_CHOICE allows; none for any other. */
std::vector<std::string> GetChoices(const hc_param& param);

/** The type of number or switch that has this checker's kind of value, if there is one. */
std::optional<hc_param_type> GetParameterType(const AttributeChecker& checker);

/** The reverse of ToAttribute. */
double FromAttribute(const hc_param& param, const AttributeValue& value);

} // namespace ns3::hopcast

#endif
