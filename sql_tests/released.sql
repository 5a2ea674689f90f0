-- What users stored with a release opens whole in every later one, and so does what they store
-- today with the same statements. README.md says how to add a release.

.open released/0.1.0/kept.db
.read released/0.1.0/check.sql
.open
.read released/0.1.0/make.sql
.read released/0.1.0/check.sql

.open released/0.2.0/kept.db
.read released/0.2.0/check.sql
.open
.read released/0.2.0/make.sql
.read released/0.2.0/check.sql
