-- One thread adds in one order, so the same plan has the same KPIs to the last digit.
set threads = 1;

create macro ratio(part, whole) as part / nullif(whole, 0);

-- Null if any term is: a baseline that leaves out some searches is no baseline.
create macro full_sum(term) as case when count(term) = count(*) then sum(term) end;

-- True unless both are numbers that differ by no more than rounding.
create macro differs(a, b) as not coalesce(isfinite(a - b) and abs(a - b) <= 1e-6 * (1 + abs(a)), false);
