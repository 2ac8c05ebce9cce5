"""The rules that a plan keeps, and what it costs."""

from typing import Literal

from tasks.settings.section import Count, NonNegative, Positive, Section


class FleetSettings(Section):
    capacity: Positive | None = None
    volume: Positive | None = None
    count: Count | None = None
    max_duration_min: Positive | None = None
    service_min: NonNegative = 0.0
    service_min_per_unit: NonNegative = 0.0
    fixed_cost: NonNegative = 0.0
    cost_per_km: NonNegative = 1.0
    cost_per_hour: NonNegative = 0.0
    cost_per_night: NonNegative = 0.0
    cost_per_day: NonNegative = 0.0
    cost_per_week: NonNegative = 0.0


class PlanSettings(Section):
    horizon: Literal["week", "day"] = "week"
    one_product_per_truck: bool = False
    depot_choice: Literal["given", "nearest"] = "given"
    split: Literal["oversize", "any"] = "oversize"
    min_split_load: Positive | None = None
    returns: Literal["none", "mixed", "last"] = "none"


class CarrierSettings(Section):
    fixed_cost: NonNegative = 0.0
    cost_per_unit: NonNegative = 0.0
    cost_per_unit_km: NonNegative = 0.0
    min_cost: NonNegative = 0.0
