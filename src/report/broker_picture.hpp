#pragma once

#include "report/public_names.hpp"
#include "wormpath/studies.hpp"

namespace wormpath {

/// Draws the example paths of a study as dots and lines. The ends of pairs have the colour of their
/// group, and the brokers are large and labelled. There must be a broker.
Figure broker_picture(const BrokersResult& result, PublicNames& names, FigureUse use);

}  // namespace wormpath
