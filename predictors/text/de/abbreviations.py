"""German abbreviations and units, and how they are said."""


def _table(entries: str) -> dict[str, str]:
    return dict(entry.strip().split("=") for entry in entries.split(","))


# Keys are in lower case, without the last period.
ABBREVIATIONS = _table(
    """abb=abbildung, abs=absatz, abt=abteilung, allg=allgemein, anm=anmerkung, apr=april,
    aufl=auflage, aug=august, bd=band, bes=besonders, bsp=beispiel, bspw=beispielsweise,
    bzgl=bezüglich, bzw=beziehungsweise, ca=circa, chr=christus, co=co, d.h=das heißt,
    dez=dezember, dgl=dergleichen, dipl=diplom, dipl.-ing=diplom ingenieur, dr=doktor,
    dt=deutsch, e.v=e vau, ebd=ebenda, ehem=ehemals, einschl=einschließlich, engl=englisch,
    etc=et cetera, evtl=eventuell, exkl=exklusive, fa=firma, feb=februar, febr=februar,
    ff=folgende, fr=frau, frl=fräulein, frz=französisch, geb=geboren, gegr=gegründet, gem=gemäß,
    gest=gestorben, ggf=gegebenenfalls, ggü=gegenüber, hl=heilige, hr=herr, hrn=herrn,
    hrsg=herausgeber, i.a=im auftrag, i.d.r=in der regel, ing=ingenieur, inkl=inklusive,
    insb=insbesondere, jh=jahrhundert, jhd=jahrhundert, jr=junior, kap=kapitel, lat=lateinisch,
    lt=laut, m.e=meines erachtens, med=med, mill=millionen, min=minuten, mind=mindestens,
    mio=millionen, mr=mister, mrd=milliarden, mrs=missis, mwst=mehrwertsteuer,
    n.chr=nach christus, nov=november, nr=nummer, o.ä=oder ähnliches, okt=oktober, phil=phil,
    prof=professor, s.o=siehe oben, s.u=siehe unten, sek=sekunden, sep=september,
    sept=september, sog=sogenannte, st=sankt, std=stunden, str=straße, tab=tabelle, tel=telefon,
    tsd=tausend, u.a=unter anderem, u.ä=und ähnliches, u.u=unter umständen,
    u.v.m=und vieles mehr, urspr=ursprünglich, usf=und so fort, usw=und so weiter,
    v.a=vor allem, v.chr=vor christus, vgl=vergleiche, vs=versus, z.b=zum beispiel,
    z.t=zum teil, z.zt=zur zeit, zt=zeit, zzgl=zuzüglich, zzt=zurzeit"""
)
BEFORE_NUMBER = _table("art=artikel, jan=januar, max=maximal, s=seite, rd=rund")
"""These are also ordinary words, and abbreviations only when a number follows."""

_LEADING = "bzw ca d.h dr fr frl hr hrn inkl prof sog st vgl z.b u.a v.a bspw ggf evtl lt mr mrs"
NEVER_LAST = frozenset(_LEADING.split())
UNITS = _table(
    """%=prozent, ‰=promille, €=euro, $=dollar, £=pfund, §=paragraf, §§=paragrafen, &=und,
    +=plus, °=grad, °C=grad celsius, km=kilometer, km/h=kilometer pro stunde, cm=zentimeter,
    mm=millimeter, m=meter, m²=quadratmeter, km²=quadratkilometer, qm=quadratmeter,
    kg=kilogramm, g=gramm, mg=milligramm, l=liter, ml=milliliter, kWh=kilowattstunden,
    EUR=euro, CHF=franken, Mio=millionen, Mrd=milliarden"""
)
MONTHS = (
    *("januar", "februar", "märz", "april", "mai", "juni", "juli", "august"),
    *("september", "oktober", "november", "dezember"),
)
