#include "engine/library/letter_case.h"

#include <unicode/casemap.h>

#include "engine/base/utf8.h"
#include "engine/library/locale.h"
#include "engine/library/string_algorithms.h"

namespace cel {
namespace {

// Some locales, such as Turkish, map even ASCII in their own way.
bool isPlainAscii(Arguments args) { return args.size() == 1 && utf8::isAscii(args[0].asText()); }

const char* localeName(Arguments args) {
  return args.size() == 1 ? "" : args[1].asPrepared<Locale>().name();
}

}  // namespace

Value toUpperCase(Context& context, Arguments args) {
  if (isPlainAscii(args)) return text::upperAscii(context, args);
  const std::string_view text = args[0].asText();
  return writeWithIcu(context, text.size(), [&](icu::ByteSink& sink, UErrorCode& status) {
    icu::CaseMap::utf8ToUpper(localeName(args), 0, toIcu(text), sink, nullptr, status);
  });
}

Value toLowerCase(Context& context, Arguments args) {
  if (isPlainAscii(args)) return text::lowerAscii(context, args);
  const std::string_view text = args[0].asText();
  // Turkish and Lithuanian look back over the marks before each one.
  if (args.size() == 2) chargeForCostlyCharacters(context, text);
  return writeWithIcu(context, text.size(), [&](icu::ByteSink& sink, UErrorCode& status) {
    icu::CaseMap::utf8ToLower(localeName(args), 0, toIcu(text), sink, nullptr, status);
  });
}

Value toTitleCase(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  chargeForCostlyCharacters(context, text);
  const Locale& locale = Locale::in(context, args, 1);
  icu::BreakIterator& words = locale.words();
  return writeWithIcu(context, text.size(), [&](icu::ByteSink& sink, UErrorCode& status) {
    icu::CaseMap::utf8ToTitle(locale.name(), 0, &words, toIcu(text), sink, nullptr, status);
  });
}

Value foldCase(Context& context, Arguments args) {
  if (isPlainAscii(args)) return text::lowerAscii(context, args);
  const std::string_view text = args[0].asText();
  return writeWithIcu(context, text.size(), [&](icu::ByteSink& sink, UErrorCode& status) {
    icu::CaseMap::utf8Fold(0, toIcu(text), sink, nullptr, status);
  });
}

}  // namespace cel
