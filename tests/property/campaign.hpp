// Examines the pairs of a range of seeds, and shrinks each that shows a fault.
#pragma once

#include "property/generator.hpp"
#include "property/properties.hpp"

namespace pibisim::property {

struct Failure {
  std::uint64_t seed = 0;
  std::string property;
  std::string message;
  std::string model;  // Shrunk.
};

// A model file whose opening comment says what went wrong.
std::string describe(const Failure& failure);

struct Findings {
  Counts counts;
  std::vector<Failure> failures;
  std::vector<std::string> unknowns;  // The first of each pair that has any, with its seed.
};

struct Campaign;

// Checks the campaign's properties on the pair of a seed. Counts "pairs"; "pairs: bisimilar", "pairs: trace
// equivalent alone", "pairs: trace attack" and "pairs: undecided"; "held: PROPERTY"; and what the trials
// count.
Findings examineProperties(std::uint64_t seed, const Campaign& campaign);

struct Campaign {
  std::function<Findings(std::uint64_t seed, const Campaign&)> examine = examineProperties;
  std::uint64_t firstSeed = 1;
  std::uint64_t count = 1000;
  unsigned jobs = 1;
  bool cheap = false;   // See Property::cheapShare.
  double seconds = 10;  // See Trial.
  std::size_t mostFailures = 10;
  GeneratorOptions generator;
  std::vector<Property> properties = standardProperties();
  const std::atomic<bool>* interrupt = nullptr;
  // Both are called by one thread at a time.
  std::function<void(std::uint64_t seed)> onStart;
  std::function<void(const Failure&)> onFailure;
};

Findings run(const Campaign& campaign);

}  // namespace pibisim::property
