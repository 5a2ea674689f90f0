// Finds the rules that an event may match, by walking the sorted keys and the event together.
//
// At each point the search has a prefix of a key, and the values that its last path has reached. It
// seeks to the prefix, sees from the key there what comes next, and either follows that or seeks
// past it. For the event {"kind": "pay", "n": 3}, with ° for a zero byte:
//
//   seek A               lands on A.id°=…           the event has no `id`
//   seek past A.id°      lands on A.kind°=sask°…    it has `kind`, and the test is for equality
//   seek A.kind°=spay°   lands on A.kind°=spay°#7   a term is passed, and rule 7 needs no more
//   seek past its #      lands on A.kind°=spay°.n°> and so on, with the paths starting afresh
//
// So the work follows the number of distinct terms that the event passes, not the number of rules.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "ext/tables/rules/event.h"
#include "ext/tables/rules/rule_store.h"

namespace cel::sql::rules {

// Each adds the ids of rules whose keys start with `partition`, perhaps more than once.

// Throws a Failure if the event exceeds a limit or holds what the index cannot judge.
void addCandidates(RuleStore& store, std::string_view partition, Event& event,
                   std::vector<int64_t>& ids);
void addAllRules(RuleStore& store, std::string_view partition, std::vector<int64_t>& ids);

}  // namespace cel::sql::rules
