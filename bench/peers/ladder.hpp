// What the C++ peers share: the generated case, and timing by the rules of harness/timing.mjs.
#pragma once
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <vector>

#include "case.hpp"

using State = std::array<double, SIZE>;

inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Times `solve(tolerance, parameter)`, which returns the states to score or throws, at each tolerance in argv.
template <class Solve> int climbLadder(int argc, char **argv, Solve solve) {
  const double budget = std::atof(argv[2]), limit = std::atof(argv[3]);
  std::vector<decltype(solve(0, 0))> finals(RUNS);
  for (int arg = 4; arg < argc; arg++) try {
    // Volatile, or the compiler could solve once for a whole batch.
    volatile double tolerance = std::atof(argv[arg]);
    const double deadline = now() + budget;
    double seconds = INFINITY;
    do {
      const int calls = std::max(1.0, std::ceil(1e-3 / seconds));
      const double start = now();
      for (int call = 0; call < calls; call++) {
        for (int run = 0; run < RUNS; run++)
          finals[run] = solve(tolerance, FROM + (TO - FROM) * run / std::max(RUNS - 1, 1));
        asm volatile("" : : "r"(finals.data()) : "memory");
      }
      seconds = std::min(seconds, (now() - start) / calls);
    } while (now() < deadline);
    std::printf("%g", seconds);
    for (int run = 0; run < RUNS; run += STRIDE)
      for (double value : finals[run]) std::printf(" %.17g", value);
    std::puts("");
    if (seconds > limit) break;
  } catch (const std::exception &) {
    std::puts("failed");
  }
  return 0;
}
