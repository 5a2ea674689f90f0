// The parts of timestamps and durations, and of dates written as text.
#include "engine/value/time.h"

#include "engine/library/libraries.h"
#include "engine/library/time_zone.h"
#include "engine/stored/scalars.h"
#include "engine/value/scalar_text.h"

namespace cel {
namespace {

constexpr Cost kReadsClock{6, kWalksText.stepsPerTextBlock};
constexpr PreparedArgument kZoneArgument{1, prepare<TimeZone>};
constexpr int64_t kNanosPerMillisecond = 1'000'000;

// The receiver as a timestamp that shows the zone's wall clock, or an error.
Value wallClock(Context& context, Arguments args) {
  Value time = args[0];
  if (time.is(Kind::String)) {
    time =
        time.isStored() ? readAsTimestamp(context, time) : parseTimestamp(context, time.asText());
  }
  if (time.isError() || args.size() == 1) return time;
  Timestamp shifted = time.asTimestamp();
  shifted.seconds += args[1].asPrepared<TimeZone>().offsetAt(shifted.seconds);
  return Value::timestamp(shifted);
}

template <int CivilTime::*Field, int Adjustment = 0>
Value part(Context& context, Arguments args) {
  const Value time = wallClock(context, args);
  if (time.isError()) return time;
  return Value::integer(toCivil(time.asTimestamp().seconds).*Field + Adjustment);
}

Value milliseconds(Context& context, Arguments args) {
  const Value time = wallClock(context, args);
  return time.isError() ? time : Value::integer(time.asTimestamp().nanos / kNanosPerMillisecond);
}

Value dateText(Context& context, Arguments args) {
  Value time = wallClock(context, args);
  if (!time.isError()) time = makeTimestamp(context, time.asTimestamp().seconds);
  return time.isError() ? time : context.makeString(ScalarText().of(time).substr(0, 10));
}

template <int64_t SecondsPerUnit>
Value wholeUnits(Context& /*context*/, Arguments args) {
  return Value::integer(args[0].asNanos() / (SecondsPerUnit * kNanosPerSecond));
}

Value millisecondsOfDuration(Context& /*context*/, Arguments args) {
  return Value::integer(args[0].asNanos() % kNanosPerSecond / kNanosPerMillisecond);
}

struct Accessor {
  std::string_view name;
  std::string_view description;
  std::string_view example;
  std::string_view result;
  Implementation onTimestamp;
  Implementation onDuration = nullptr;
  Function::Variant onString = {"string.() -> int", onTimestamp};
  std::string_view onStringWithZone = "string.(string) -> int";
};

Function declare(const Accessor& accessor) {
  Function function{.name = accessor.name,
                    .description = accessor.description,
                    .example = accessor.example,
                    .result = accessor.result,
                    .cost = kReadsClock,
                    .prepared = kZoneArgument,
                    .overloads = {{"timestamp.() -> int", accessor.onTimestamp},
                                  {"timestamp.(string) -> int", accessor.onTimestamp},
                                  accessor.onString,
                                  {accessor.onStringWithZone, accessor.onString.run}}};
  if (accessor.onDuration != nullptr) {
    function.overloads.push_back({"duration.() -> int", accessor.onDuration});
  }
  return function;
}

}  // namespace

Library timeFunctions() {
  return {
      "standard",
      {
          declare({"getFullYear", "The year, in UTC or in the time zone given.",
                   R"(timestamp("2023-12-31T23:30:00Z").getFullYear("Europe/Paris"))", "2024",
                   part<&CivilTime::year>}),
          declare({"getMonth", "The month, from 0 for January.",
                   R"(timestamp("2024-03-02").getMonth())", "2", part<&CivilTime::month, -1>}),
          declare(
              {.name = "getDate",
               .description =
                   "Of a timestamp, the day of the month from 1. Of a string, the date as text.",
               .example =
                   R"([timestamp("2024-03-02 10:00").getDate(), "2024-03-02 10:00".getDate()])",
               .result = R"([2,"2024-03-02"])",
               .onTimestamp = part<&CivilTime::day>,
               .onString = {"string.() -> string", dateText},
               .onStringWithZone = "string.(string) -> string"}),
          declare({.name = "getDayOfMonth",
                   .description =
                       "The day of the month: from 0 for a timestamp, and from 1 for a string.",
                   .example =
                       R"([timestamp("2024-03-02").getDayOfMonth(), "2024-03-02".getDayOfMonth()])",
                   .result = "[1,2]",
                   .onTimestamp = part<&CivilTime::day, -1>,
                   .onString = {"string.() -> int", part<&CivilTime::day>}}),
          declare({.name = "getDayOfYear",
                   .description =
                       "The day of the year: from 0 for a timestamp, and from 1 for a string.",
                   .example =
                       R"([timestamp("2024-02-01").getDayOfYear(), "2024-02-01".getDayOfYear()])",
                   .result = "[31,32]",
                   .onTimestamp = part<&CivilTime::dayOfYear, -1>,
                   .onString = {"string.() -> int", part<&CivilTime::dayOfYear>}}),
          declare({"getDayOfWeek", "The day of the week, from 0 for Sunday.",
                   R"(timestamp("2024-03-02").getDayOfWeek())", "6", part<&CivilTime::dayOfWeek>}),
          declare({"getHours", "The hour of the day, or a duration in whole hours.",
                   R"(timestamp("2024-03-02T10:00:00Z").getHours("-05:00"))", "5",
                   part<&CivilTime::hour>, wholeUnits<3600>}),
          declare({"getMinutes", "The minute of the hour, or a duration in whole minutes.",
                   R"(duration("1h30m").getMinutes())", "90", part<&CivilTime::minute>,
                   wholeUnits<60>}),
          declare({"getSeconds", "The second of the minute, or a duration in whole seconds.",
                   R"("2024-03-02 10:00:45".getSeconds())", "45", part<&CivilTime::second>,
                   wholeUnits<1>}),
          declare({"getMilliseconds", "The milliseconds within the second, of a duration too.",
                   R"(duration("2.5s").getMilliseconds())", "500", milliseconds,
                   millisecondsOfDuration}),
      }};
}

}  // namespace cel
