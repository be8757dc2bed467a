import pytest

from components import library as starter
from components.library import library_is_edited, load_starter_library
from components.models import Part, ReliabilityRecord
from components.rates import part_facts
from components.writing import save

pytestmark = pytest.mark.usefixtures("library")


def test_a_second_start_costs_one_query(django_assert_num_queries):
    with django_assert_num_queries(1):
        load_starter_library()
    assert Part.objects.exclude(supplier_code="").count() == 1324
    assert ReliabilityRecord.objects.filter(basis="life_test").count() == 17
    assert not library_is_edited()


def test_a_new_edition_spares_what_was_edited_deleted_or_added(tmp_path, monkeypatch, make_part):
    edited = Part.objects.get(part_number="LM358DR2G")
    edited.package = "my package"
    save(edited)
    Part.objects.get(part_number="AON7380").delete()
    ReliabilityRecord.objects.filter(family="Mixer").delete()
    make_part(None, "NEW-1", manufacturer="Acme", package="the curator's")
    counts = Part.objects.count(), ReliabilityRecord.objects.count()
    header, *rows = starter._PARTS.read_text("utf-8").splitlines(keepends=True)
    kept = [row for row in rows if any(f",{number}," in row for number in ("LM358DR2G", "AON7380", "AD8054ARUZ"))]
    edition = "".join([header, *kept]).replace("2024-09", "2025-01")
    edition += "fuse,Acme,NEW-1,,0603,,,,,,,,,report\nfuse,Acme,NEW-2,,0603,,,,,,,,,report\n"
    (tmp_path / "parts.csv").write_text(edition, "utf-8")
    monkeypatch.setattr(starter, "_PARTS", tmp_path / "parts.csv")

    load_starter_library()

    assert (Part.objects.count(), ReliabilityRecord.objects.count()) == (counts[0] + 1, counts[1])
    assert list(Part.objects.filter(price_date="2025-01").values_list("part_number", flat=True)) == ["AD8054ARUZ"]
    assert Part.objects.get(pk=edited.pk).package == "my package"
    assert Part.objects.get(part_number="NEW-1").package == "the curator's"


def test_an_addition_an_edit_and_a_deletion_each_count_as_editing(make_part):
    added = make_part(None)
    assert library_is_edited()
    added.delete()
    record = ReliabilityRecord.objects.filter(family="Mixer", basis="declared")
    record.update(fit=1)
    assert library_is_edited()
    record.update(fit=250)
    assert not library_is_edited()
    record.delete()
    assert library_is_edited()


def test_records_reach_their_parts_and_give_the_published_rates(owner):
    facts = part_facts(owner, Part.objects.values_list("pk", flat=True)).values()
    by_number = {item.part_number: item for item in facts}
    rates = dict(ReliabilityRecord.objects.values_list("pk", "standard_fit"))
    for number, published in {"EXAMPLE-BIPOLAR-IC": 1.588, "TMS320C40": 849, "AON7380": 1.91}.items():
        assert rates[by_number[number].record_id] == pytest.approx(published, rel=0.005)
    assert by_number["HEDS-9100"].evidence.units == 1405
    assert by_number["LT6203XS8#PBF"].evidence.units == 42080
    assert by_number["LTC2123IUK#PBF"].evidence.units == 13512
    assert by_number["AD8054ARUZ"].evidence is None
    assert [item.part_number for item in facts if item.illustrative] == ["EXAMPLE-BIPOLAR-IC"]
    assert all(item.evidence or item.handbook_class for item in facts)
