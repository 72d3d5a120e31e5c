#pragma once

// The forecaster learns from a `daily_history` too, so the type lives in the layer below.

#include <newsvendor/forecast/daily_history.hpp>
