// The charts of a study, each with its title and caption. Their error bars are 95% intervals.
#pragma once

#include <functional>
#include <string>

#include "wormpath/report.hpp"
#include "wormpath/studies.hpp"

namespace wormpath {

/// Draws the share of the connected pairs at each distance, in a panel for each line of figures.
Figure distribution_figure(const SeparationResult& result, FigureUse use);

/// Draws the mean distance between each two groups and, below that, the contrast.
Figure matrix_figure(const SeparationResult& result, FigureUse use);

/// Draws each broker's share, and joins those whose order is not settled.
Figure ranking_figure(const BrokersResult& result, const std::function<std::string(Node)>& name_of,
                      FigureUse use);

}  // namespace wormpath
