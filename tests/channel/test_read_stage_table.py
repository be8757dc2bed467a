import pytest

from components.errors import InputError
from components.tables import Source
from reliability.analyses.channel.table import read_stages
from reliability.analyses.channel.values import parse_box
from reliability.designs.signal_path import ChannelStage
from reliability.kind.definition import Upload
from reliability.kind.fields import shapes
from reliability.kind.typed_values import parse_value


def stage(text):
    return read_stages(Upload(Source(text.encode(), "stages.csv"), None))["stages"][0]


@pytest.mark.parametrize(
    "text",
    [
        "name,gain,offset_v,gain_error,bandwidth_hz\namp,100,2.55e-5,0.001,20000",
        "Stage,Gain,Offset (µV),Gain error (%),Bandwidth (kHz)\namp,100,25.5,0.1,20",
        "STAGE,GAIN,OFFSET (ΜV),GAIN ERROR (%),BANDWIDTH (KHZ)\namp,100,25.5,0.1,20",
        "STAGE,GAIN,OFFSET (MV),GAIN ERROR (%),BANDWIDTH (MHZ)\namp,100,0.0255,0.1,0.02",
        "Stage,Gain,Offset（µV）,Gain error（%）,Bandwidth（kHz）\namp,100,25.5,0.1,20",
        "Stage;Gain (dB);Offset, mV;Gain error;BW\namp;40;0,0255;0,1 %;20 kHz",
        "Stage,Gain,Offset (mV),Gain error,Bandwidth\namp,40 dB,±25.5 uV,1000 ppm,20k",
    ],
)
def test_units_in_titles_and_cells_are_converted(text):
    wanted = {"gain": 100, "offset_v": 25.5e-6, "gain_error": 0.001, "bandwidth_hz": 20e3}
    assert {name: stage(text)[name] for name in wanted} == pytest.approx(wanted, rel=1e-12, abs=0)


@pytest.mark.parametrize(("text", "hertz"), [("4k7", 4700), ("20 mhz", 20e6), ("20 mHz", 0.02), ("1,5 kHz", 1500)])
def test_a_box_of_the_path_reads_as_any_other_form_does(text, hertz):
    shape = shapes(ChannelStage)["bandwidth_hz"]
    assert parse_box(shape, text) == parse_value(shape, text, on_page=True) == hertz


def test_a_box_takes_thousands_that_stand_apart():
    assert parse_box(shapes(ChannelStage)["offset_v"], "1 200 mV") == 1.2


def test_a_missing_gain_is_noted():
    read = read_stages(Upload(Source(b"Stage,Gain\namp,n/a\nfilter,1", "stages.csv"), None))
    assert "These rows of the table have no gain, which is taken as 1: 2." in read["file_notes"]


def test_millihertz_is_not_megahertz_and_a_dash_is_unknown():
    assert stage("Stage,Bandwidth,Offset\nslow,100 mHz,n/a") == {"name": "slow", "bandwidth_hz": 0.1, "source_row": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Stage,Noise (nV/√Hz)\namp,8", "row 2.*noise density"),
        ("Stage,Offset\namp,5 mA", "row 2.*not a unit for this"),
        ("Stage,Delay (cycles)\namp,5", "not a unit for this"),
        ("a,b\n1,2", "No column has a title"),
    ],
)
def test_what_cannot_be_converted_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        stage(text)
