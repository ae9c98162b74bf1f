// Every script loads this. docs/command.md says how to make the package and let scripts find it.
#r "nuget: Sbs.Shell, 1.1.0"
