// Faults in what the caller gave.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <stdexcept>
#include <string>

namespace nnct {

// A fault in the data that shows only during the work. Users read the message.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// `names` are in the order of the enumeration.
template <class Enum>
Enum to_enum(const std::string& name,
             std::initializer_list<const char*> names) {
  const auto* found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw InputError("Unknown option: " + name + ".");
  return static_cast<Enum>(found - names.begin());
}

}  // namespace nnct
