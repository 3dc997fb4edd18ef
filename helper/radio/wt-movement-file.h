#ifndef WT_MOVEMENT_FILE_H
#define WT_MOVEMENT_FILE_H

#include "wt-movement.h"

#include <istream>
#include <optional>
#include <stdexcept>

namespace ns3::wt
{

/** Begins with the file and the line, as `scene.tcl:12: `. */
class BadMovementFile : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/**
 * Reads an ns-2 movement file, as setdest and BonnMotion write it. If `nodes` is given, the file
 * must hold just so many. Where ns-3's own reader would skip a line, this throws BadMovementFile.
 * If the file's nodes start at 1, each gets the number below its own.
 */
Movement ReadMovementFile(const std::string& path, std::optional<uint32_t> nodes = std::nullopt);
/** The same from a stream, which the messages call `name`. */
Movement ReadMovement(std::istream& text,
                      const std::string& name,
                      std::optional<uint32_t> nodes = std::nullopt);

} // namespace ns3::wt

#endif
