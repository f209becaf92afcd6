# From the repository's root: docker build -f ops/Dockerfile -t vaiven .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
RUN apt-get update && apt-get install -y --no-install-recommends npm
COPY . /source
RUN dotnet publish /source/client/Vaiven.Cli -c Release -o /opt/vaiven

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /opt/vaiven /opt/vaiven
RUN install -d -o "$APP_UID" /history /work
ENV PATH=/opt/vaiven:$PATH
USER $APP_UID
WORKDIR /work
ENTRYPOINT ["vaiven"]
