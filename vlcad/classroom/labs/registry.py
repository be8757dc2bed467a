"""The ready laboratory works, in the order of the textbook."""

from vlcad.classroom.labs import (
    accelerated_test,
    burn_in,
    choosing_parts,
    dn_law,
    exponential_law,
    forecast,
    growth,
    inspection,
    mtbf,
    redundancy,
    three_answers,
)
from vlcad.classroom.labs.definition import Lab

LABS: dict[str, Lab] = {
    module.LAB.slug: module.LAB
    for module in (
        mtbf,
        accelerated_test,
        exponential_law,
        dn_law,
        redundancy,
        three_answers,
        forecast,
        burn_in,
        growth,
        inspection,
        choosing_parts,
    )
}
