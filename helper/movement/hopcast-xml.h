// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_XML_H
#define HOPCAST_XML_H

#include "ns3/hopcast-text-file.h"

namespace ns3::hopcast
{

/** Streams XML to a subclass, and names the line if that throws. Names come in lower case. */
class XmlReader
{
  public:
    virtual ~XmlReader() = default;
    /** No document type is read, so no entity is ever declared, expanded or fetched. */
    void Read(TextFile& file);

  protected:
    virtual void Open(const std::string& element) = 0;
    /** `text` is what stood just before the end tag. */
    virtual void Close(const std::string& element, std::string_view text) = 0;
    /** Must not throw. */
    virtual void Comment(std::string_view text) = 0;

    /** An attribute of the element that is being opened. */
    std::optional<std::string_view> Find(const char* attribute) const;
    /** The same, but throws if there is none. */
    std::string_view Get(const char* attribute) const;

    Words m_parents{""}; //!< the open elements, from the outermost
    size_t m_line{0};

  private:
    struct Parser;

    const char* const* m_attributes{nullptr}; //!< as libxml2 has them
    int m_attributeCount{0};
};

} // namespace ns3::hopcast

#endif
