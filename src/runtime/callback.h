// A function as an argument. It refers to the caller's lambda without copying
// it, so it must not be kept. std::function would take longer to compile.
#pragma once

namespace nnct {

template <class Signature>
class Callback;

template <class Result, class... Arguments>
class Callback<Result(Arguments...)> {
 public:
  template <class Lambda>
  Callback(const Lambda& lambda)
      : lambda_(&lambda),
        call_([](const void* own, Arguments... arguments) -> Result {
          return static_cast<Result>(
              (*static_cast<const Lambda*>(own))(arguments...));
        }) {}

  Result operator()(Arguments... arguments) const {
    return call_(lambda_, arguments...);
  }

 private:
  const void* lambda_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace nnct
