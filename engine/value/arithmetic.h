// Checked arithmetic on numbers and times. Overflow is an error value.
#pragma once

#include <limits>
#include <type_traits>

#include "engine/value/context.h"
#include "engine/value/value.h"

namespace cel {

inline Value numberValue(int64_t number) { return Value::integer(number); }
inline Value numberValue(uint64_t number) { return Value::uinteger(number); }

template <typename Integer>
Value overflowError(Context& context, Integer a, std::string_view symbol, Integer b) {
  return context.fail("integer overflow in {} {text} {}", numberValue(a), Value::string(symbol),
                      numberValue(b));
}

// Each operation has `integers`, for two int64_t or two uint64_t, and all but Modulo `doubles`.

struct Add {
  static double doubles(double a, double b) { return a + b; }
  template <typename Integer>
  static Value integers(Context& context, Integer a, Integer b) {
    Integer sum = 0;
    return __builtin_add_overflow(a, b, &sum) ? overflowError(context, a, "+", b)
                                              : numberValue(sum);
  }
};

struct Subtract {
  static double doubles(double a, double b) { return a - b; }
  template <typename Integer>
  static Value integers(Context& context, Integer a, Integer b) {
    Integer difference = 0;
    return __builtin_sub_overflow(a, b, &difference) ? overflowError(context, a, "-", b)
                                                     : numberValue(difference);
  }
};

struct Multiply {
  static double doubles(double a, double b) { return a * b; }
  template <typename Integer>
  static Value integers(Context& context, Integer a, Integer b) {
    Integer product = 0;
    return __builtin_mul_overflow(a, b, &product) ? overflowError(context, a, "*", b)
                                                  : numberValue(product);
  }
};

template <typename Integer>
constexpr bool quotientOverflows(Integer a, Integer b) {
  return std::is_signed_v<Integer> && a == std::numeric_limits<Integer>::min() &&
         b == static_cast<Integer>(-1);
}

struct Divide {
  static double doubles(double a, double b) { return a / b; }
  template <typename Integer>
  static Value integers(Context& context, Integer a, Integer b) {
    if (b == 0) return context.fail("division by zero");
    return quotientOverflows(a, b) ? overflowError(context, a, "/", b) : numberValue(a / b);
  }
};

struct Modulo {
  template <typename Integer>
  static Value integers(Context& context, Integer a, Integer b) {
    if (b == 0) return context.fail("modulus by zero");
    return quotientOverflows(a, b) ? overflowError(context, a, "%", b) : numberValue(a % b);
  }
};

}  // namespace cel
