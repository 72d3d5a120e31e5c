#pragma once

// The seam between the headers and the optional `newsvendor::compiled`.
//
// A heavy entry point is no template. Its public header declares it with NEWSVENDOR_ENTRY and ends by
// including the header that defines it, unless NEWSVENDOR_COMPILED is set. Then compiled.cpp includes that
// header in its place, and nothing else may.

#ifdef NEWSVENDOR_COMPILED
#define NEWSVENDOR_ENTRY
#else
#define NEWSVENDOR_ENTRY inline
#endif
