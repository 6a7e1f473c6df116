"""The keys of one pocket."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from hydnet.laws.heat import OIL_TO_METAL
from hydnet.laws.materials import MATERIALS, USUAL_MATERIAL, known_material
from hydnet.parts.base import Fixed, KeyFault, Table
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import GAP, Area, Gap, Kind, Length, Number, Stress, Volume
from hydnet.units.doubts import Usual

HeatTransfer = Annotated[float, Kind("heat transfer coefficient", "W/(m^2*K)", "W/(m^2*K)")]

_USUAL = MATERIALS[USUAL_MATERIAL]


class Pocket(Table):
    """The keys of a bearing that one pocket can have apart from the others, as in `front.2.gap`."""

    gap: Gap = Field(
        gt=0,
        description="with the body at its reference place; in a journal it is radial, half the diametral clearance",
    )
    recess_depth: Annotated[Fixed[Length], Usual(1e-6, 0.2)] = Field(gt=0, description="below the lands")
    dead_volume: Fixed[Volume] = Field(0.0, ge=0, description="of the line from restrictor to pocket")
    contact_gap: Gap = Field(3e-6, gt=0, description="roughness and flatness: the gap at which the lands touch")
    material: Annotated[str, AfterValidator(known_material)] = Field(
        USUAL_MATERIAL, description=f"of the lands: {', '.join(MATERIALS)}"
    )
    dry_friction: Number = Field(_USUAL.friction, ge=0, description="of the seated lands; by default the material's")
    max_seat_pressure: Stress = Field(
        _USUAL.max_pressure, gt=0, description="what the lands bear; by default the material's"
    )
    effective_area: Area | None = Field(None, gt=0, description="per pocket, in place of the computed one")
    flow_coefficient: Number | None = Field(None, gt=0, description="per pocket, in place of the computed one")
    metal_conductance: HeatTransfer = Field(
        2 * OIL_TO_METAL, ge=0, description="per area, from a film that follows its heat to both faces together"
    )
    restrictor: Annotated[Restrictor, BeforeValidator(Restrictor.from_table)] | None = Field(
        None, description="one to each pocket; without it, they are fed straight from the node"
    )

    def check(self) -> None:
        pair = MATERIALS[self.material]
        defaults = {"dry_friction": pair.friction, "max_seat_pressure": pair.max_pressure}
        self.derive(**{key: value for key, value in defaults.items() if key not in self._given})
        if self.gap <= self.contact_gap:
            raise KeyFault("gap", f"must be above contact_gap, which is {GAP.format(self.contact_gap)}")
        if self.restrictor is not None and (self.restrictor.inlet or self.restrictor.outlet):
            raise KeyFault(
                "restrictor", "a bearing's restrictor lies between its node and each pocket; drop from and to"
            )
