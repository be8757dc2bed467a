from django import template

from vlcad.classroom.bench.analyses import run_of

register = template.Library()
register.simple_tag(run_of, name="bench_run_of")
